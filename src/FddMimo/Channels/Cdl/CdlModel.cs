namespace FddMimo.Channels.Cdl;

/// <summary>One row of a CDL table, as the base station sees it.</summary>
/// <param name="Delay">In units of the RMS delay spread.</param>
/// <param name="PowerDb">Not normalised.</param>
/// <param name="AzimuthDeg">Of departure, AOD.</param>
/// <param name="ZenithDeg">Of departure, ZOD, from +z.</param>
internal readonly record struct CdlCluster(double Delay, double PowerDb, double AzimuthDeg, double ZenithDeg);

/// <summary>
/// The clustered delay line models of TR 38.901 tables 7.7.1-1 to 7.7.1-5. Arrival angles are left out: they have no
/// effect on a user that stands still with one isotropic antenna.
/// </summary>
/// <param name="Name">The value of the <c>channel</c> setting.</param>
/// <param name="ClusterAzimuthSpreadDeg">c_ASD.</param>
/// <param name="ClusterZenithSpreadDeg">c_ZSD.</param>
/// <param name="CrossPolarizationDb">XPR.</param>
/// <param name="Direct">The specular ray of a line-of-sight model.</param>
/// <param name="Clusters">The clusters of 20 rays each.</param>
internal sealed record CdlModel(
    string Name, double ClusterAzimuthSpreadDeg, double ClusterZenithSpreadDeg, double CrossPolarizationDb, CdlCluster? Direct, CdlCluster[] Clusters)
{
    /// <summary>Table 7.5-3: each ray's offset from its cluster, in units of the cluster's spread.</summary>
    public static IReadOnlyList<double> RayOffsets { get; } =
        [.. new[] { 0.0447, 0.1413, 0.2492, 0.3715, 0.5129, 0.6797, 0.8844, 1.1481, 1.5195, 2.1551 }.SelectMany(offset => new[] { offset, -offset })];

    public static IReadOnlyList<CdlModel> All { get; } =
    [
        new("cdl-a", 5, 3, 10, null,
        [
            new(0, -13.4, -178.1, 50.2), new(0.3819, 0, -4.2, 93.2), new(0.4025, -2.2, -4.2, 93.2), new(0.5868, -4, -4.2, 93.2),
            new(0.461, -6, 90.2, 122), new(0.5375, -8.2, 90.2, 122), new(0.6708, -9.9, 90.2, 122), new(0.575, -10.5, 121.5, 150.2),
            new(0.7618, -7.5, -81.7, 55.2), new(1.5375, -15.9, 158.4, 26.4), new(1.8978, -6.6, -83, 126.4), new(2.2242, -16.7, 134.8, 171.6),
            new(2.1718, -12.4, -153, 151.4), new(2.4942, -15.2, -172, 157.2), new(2.5119, -10.8, -129.9, 47.2), new(3.0582, -11.3, -136, 40.4),
            new(4.081, -12.7, 165.4, 43.3), new(4.4579, -16.2, 148.4, 161.8), new(4.5695, -18.3, 132.7, 10.8), new(4.7966, -18.9, -118.6, 16.7),
            new(5.0066, -16.6, -154.1, 171.7), new(5.3043, -19.9, 126.5, 22.7), new(9.6586, -29.7, -56.2, 144.9),
        ]),
        new("cdl-b", 10, 3, 8, null,
        [
            new(0, 0, 9.3, 105.8), new(0.1072, -2.2, 9.3, 105.8), new(0.2155, -4, 9.3, 105.8), new(0.2095, -3.2, -34.1, 115.3),
            new(0.287, -9.8, -65.4, 119.3), new(0.2986, -1.2, -11.4, 103.2), new(0.3752, -3.4, -11.4, 103.2), new(0.5055, -5.2, -11.4, 103.2),
            new(0.3681, -7.6, -67.2, 118.2), new(0.3697, -3, 52.5, 102), new(0.57, -8.9, -72, 100.4), new(0.5283, -9, 74.3, 98.3),
            new(1.1021, -4.8, -52.2, 103.4), new(1.2756, -5.7, -50.5, 102.5), new(1.5474, -7.5, 61.4, 101.4), new(1.7842, -1.9, 30.6, 103),
            new(2.0169, -7.6, -72.5, 100), new(2.8294, -12.2, -90.6, 115.2), new(3.0219, -9.8, -77.6, 100.5), new(3.6187, -11.4, -82.6, 119.6),
            new(4.1067, -14.9, -103.6, 118.7), new(4.279, -9.2, 75.6, 117.8), new(4.7834, -11.3, -77.6, 115.7),
        ]),
        new("cdl-c", 2, 3, 7, null,
        [
            new(0, -4.4, -46.6, 97.2), new(0.2099, -1.2, -22.8, 98.6), new(0.2219, -3.5, -22.8, 98.6), new(0.2329, -5.2, -22.8, 98.6),
            new(0.2176, -2.5, -40.7, 100.6), new(0.6366, 0, 0.3, 99.2), new(0.6448, -2.2, 0.3, 99.2), new(0.656, -3.9, 0.3, 99.2),
            new(0.6584, -7.4, 73.1, 105.2), new(0.7935, -7.1, -64.5, 95.3), new(0.8213, -10.7, 80.2, 106.1), new(0.9336, -11.1, -97.1, 93.5),
            new(1.2285, -5.1, -55.3, 103.7), new(1.3083, -6.8, -64.3, 104.2), new(2.1704, -8.7, -78.5, 93), new(2.7105, -13.2, 102.7, 104.2),
            new(4.2589, -13.9, 99.2, 94.9), new(4.6003, -13.9, 88.8, 93.1), new(5.4902, -15.8, -101.9, 92.2), new(5.6077, -17.1, 92.2, 106.7),
            new(6.3065, -16, 93.3, 93), new(6.6374, -15.7, 106.6, 92.9), new(7.0427, -21.6, 119.5, 105.2), new(8.6523, -22.8, -123.8, 107.8),
        ]),
        new("cdl-d", 5, 3, 11, new(0, -0.2, 0, 98.5),
        [
            new(0, -13.5, 0, 98.5), new(0.035, -18.8, 89.2, 85.5), new(0.612, -21, 89.2, 85.5), new(1.363, -22.8, 89.2, 85.5),
            new(1.405, -17.9, 13, 97.5), new(1.804, -20.1, 13, 97.5), new(2.596, -21.9, 13, 97.5), new(1.775, -22.9, 34.6, 98.5),
            new(4.042, -27.8, -64.5, 88.4), new(7.937, -23.6, -32.9, 91.3), new(9.424, -24.8, 52.6, 103.8), new(9.708, -30, -132.1, 80.3),
            new(12.525, -27.7, 77.2, 86.5),
        ]),
        new("cdl-e", 5, 3, 8, new(0, -0.03, 0, 99.6),
        [
            new(0, -22.03, 0, 99.6), new(0.5133, -15.8, 57.5, 104.2), new(0.544, -18.1, 57.5, 104.2), new(0.563, -19.8, 57.5, 104.2),
            new(0.544, -22.9, -20.1, 99.4), new(0.7112, -22.4, 16.2, 100.8), new(1.9092, -18.6, 9.3, 98.8), new(1.9293, -20.8, 9.3, 98.8),
            new(1.9589, -22.6, 9.3, 98.8), new(2.6426, -22.3, 19, 100.8), new(3.7136, -25.6, 32.7, 96.4), new(5.4524, -20.2, 0.5, 98.9),
            new(12.0034, -29.8, 55.9, 95.6), new(20.6419, -29.2, 57.6, 104.6),
        ]),
    ];
}
