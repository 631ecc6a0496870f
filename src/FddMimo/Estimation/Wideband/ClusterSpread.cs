using FddMimo.Channels;

namespace FddMimo.Estimation.Wideband;

/// <summary>
/// Turns the components of one uplink snapshot into an angle-delay power profile. In a rich channel a component stands for a
/// cluster of rays, which add up differently in the downlink: some of its energy turns up beside it, and a weak one
/// may only have faded. A component with no neighbours is a single ray and is left as it is.
/// </summary>
internal static class ClusterSpread
{
    // In resolution cells: a beamwidth, or the inverse of the bandwidth.
    private const double HaloDistance = 0.5, NeighbourDistance = 1.5;

    // The share of a cluster's energy that goes to its halo, and the power that evens the clusters' energies out.
    private const double HaloShare = 0.3, Evening = 0.7;

    // A component's energy counts as a cluster's up to this many times the energy of its neighbours. The strongest
    // neighbour is left out of that: two rays side by side are not a cluster.
    private const double ClusterRatio = 16;

    /// <summary>Evens out the energies and appends each component's halo. The total stays the same.</summary>
    /// <param name="link">The array and the bands.</param>
    /// <param name="noiseVariance">Neighbours weaker than this would not have been seen.</param>
    /// <param name="geometry">The components.</param>
    /// <param name="energies">Theirs, over the ports and the band.</param>
    public static void Apply(RadioLink link, double noiseVariance, List<PathGeometry> geometry, List<double> energies)
    {
        double spacing = link.Array.SpacingWavelengths(link.UplinkHz);
        var cell = new PathGeometry(1 / (spacing * link.Array.Columns), 1 / (spacing * link.Array.Rows), 1 / (link.SubcarrierHz * link.Subcarriers));
        double Neighbours(int i) => geometry.Select((other, j) => i == j ? 0 : Closeness(geometry[i], other, cell) * energies[j]).OrderDescending().Skip(1).Sum();
        double[] clustered = [.. energies.Select((energy, i) => Math.Min(energy, ClusterRatio * (noiseVariance + Neighbours(i))))];
        double level = clustered.Sum() / clustered.Sum(energy => Math.Pow(energy, Evening));

        // Clusters are narrow in elevation, so a halo spreads in azimuth and delay only.
        PathGeometry[] halo =
        [
            .. link.Array.Columns > 1 ? [new(-cell.Horizontal), new(cell.Horizontal)] : Array.Empty<PathGeometry>(),
            .. link.Subcarriers > 1 ? [new(0, 0, -cell.DelayS), new(0, 0, cell.DelayS)] : Array.Empty<PathGeometry>(),
        ];
        foreach (int i in Enumerable.Range(0, clustered.Length).Where(i => clustered[i] > 0))
        {
            double cluster = level * Math.Pow(clustered[i], Evening);
            energies[i] = energies[i] - clustered[i] + cluster;
            foreach (PathGeometry side in halo)
            {
                geometry.Add(new PathGeometry(geometry[i].Horizontal + (HaloDistance * side.Horizontal), geometry[i].Vertical, geometry[i].DelayS + (HaloDistance * side.DelayS)));
                energies.Add(HaloShare * cluster / halo.Length);
                energies[i] -= energies[^1];
            }
        }
    }

    private static double Closeness(PathGeometry a, PathGeometry b, PathGeometry cell)
    {
        double x = (a.Horizontal - b.Horizontal) / cell.Horizontal, y = (a.Vertical - b.Vertical) / cell.Vertical, z = (a.DelayS - b.DelayS) / cell.DelayS;
        return Math.Exp(-((x * x) + (y * y) + (z * z)) / (2 * NeighbourDistance * NeighbourDistance));
    }
}
