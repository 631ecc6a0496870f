using FddMimo.Channels.Cdl;
using FddMimo.Numerics;

namespace FddMimo.Channels.Network;

/// <summary>
/// The rays of a link in one band (TR 38.901 clause 7.5, steps 7, 8 and 11): the direct ray first, if there is one, then 20 for each
/// cluster within 25 dB of the strongest. The arrays are padded to whole vectors with rays of no power.
/// </summary>
internal sealed class LinkRays
{
    private const int PerCluster = 20;
    private const double FaintestDb = -25;

    // Table 7.5-5 splits the two strongest clusters in three. Listing the rays in its order keeps those of one delay together.
    private static readonly double[] Offsets =
        [.. new[] { 1, 2, 3, 4, 5, 6, 7, 8, 19, 20, 9, 10, 11, 12, 17, 18, 13, 14, 15, 16 }.Select(ray => CdlModel.RayOffsets[ray - 1])];

    private static readonly Part[] Split = [new(0, 10, 0), new(10, 6, 1.28), new(16, 4, 2.56)];
    private static readonly Part[] Whole = [new(0, PerCluster, 0)];

    private readonly SiteLink _link;
    private readonly DropRandom _random;
    private readonly List<(int Cluster, Part Part)> _taps = [];

    /// <param name="link">Gives the clusters' delays and angles.</param>
    /// <param name="clusterPowers">P_n in this band.</param>
    /// <param name="random">Pairs the rays' angles.</param>
    public LinkRays(SiteLink link, double[] clusterPowers, DropRandom random)
    {
        _link = link;
        _random = random;
        double[] ranked = [.. clusterPowers];
        Array.Sort(ranked);
        double faintest = ranked[^1] * Scalars.PowerFromDb(FaintestDb);
        Count = HasDirect ? 1 : 0;
        for (int cluster = 0; cluster < clusterPowers.Length; cluster++)
        {
            if (clusterPowers[cluster] >= faintest)
            {
                foreach (Part part in clusterPowers[cluster] >= ranked[^2] ? Split : Whole)
                {
                    _taps.Add((cluster, part));
                    Count += part.Rays;
                }
            }
        }

        double scatteredShare = link.Spreads.ScatteredShare;
        Powers = Fill(1 - scatteredShare, (cluster, _, rays) => rays.Fill(scatteredShare * clusterPowers[cluster] / PerCluster));
    }

    /// <summary>The number of rays, without the padding.</summary>
    public int Count { get; }

    public bool HasDirect => _link.State == LinkState.Clear;

    /// <summary>They sum to 1, less the clusters that were left out.</summary>
    public double[] Powers { get; }

    public double[] DelaysS => field ??= Delays();

    public double[] DepartureAzimuthsRad => field ??=
        Angles(_link.AzimuthRad, _link.Clusters.DepartureAzimuthsRad(), _link.Table.ClusterSpreadsDeg.DepartureAzimuth, null);

    /// <summary>Within a cluster they spread by 3/8 of the link's median ZSD.</summary>
    public double[] DepartureZenithsRad => field ??= Folded(
        Angles(_link.ZenithRad, _link.Clusters.DepartureZenithsRad(), 0.375 * double.Exp10(DepartureZenith.Law(_link).Mean), "zod"));

    /// <summary>From the user back along the ray.</summary>
    public double[] ArrivalAzimuthsRad => field ??=
        Angles(_link.AzimuthRad + Math.PI, _link.Clusters.ArrivalAzimuthsRad(), _link.Table.ClusterSpreadsDeg.ArrivalAzimuth, "aoa");

    public double[] ArrivalZenithsRad => field ??= Folded(
        Angles(Math.PI - _link.ZenithRad, _link.Clusters.ArrivalZenithsRad(), _link.Table.ClusterSpreadsDeg.ArrivalZenith, "zoa"));

    /// <summary>A zenith beyond a pole is reflected into 0 to π.</summary>
    private static double[] Folded(double[] zenithsRad)
    {
        foreach (ref double zenith in zenithsRad.AsSpan())
        {
            zenith = Math.Abs(Scalars.WrapAngle(zenith));
        }

        return zenithsRad;
    }

    private double[] Delays()
    {
        double stepS = 1e-9 * _link.Table.ClusterDelayNs.At(_link.Deployment.LgCarrier);
        return Fill(0, (cluster, part, rays) => rays.Fill(_link.Clusters.DelaysS[cluster] + (part.Steps * stepS)));
    }

    /// <summary>
    /// Each cluster's angle plus its spread times the offsets of table 7.5-3. Shuffling three of the four angles pairs them at random.
    /// </summary>
    private double[] Angles(double directRad, double[] clustersRad, double clusterSpreadDeg, string? shuffleStream)
    {
        DropRandom? pairing = shuffleStream is null ? null : _random.Derive(shuffleStream);
        double spreadRad = double.DegreesToRadians(clusterSpreadDeg);
        return Fill(directRad, (cluster, part, rays) =>
        {
            rays.Fill(clustersRad[cluster]);
            rays.Add(spreadRad, Offsets.AsSpan(part.First, part.Rays));
            pairing?.Shuffle(rays);
        });
    }

    /// <summary>
    /// A value for each ray: the direct ray's, and what <paramref name="write"/> gives the rays of each cluster or part of one.
    /// </summary>
    private double[] Fill(double direct, Action<int, Part, Span<double>> write)
    {
        var values = new double[ComplexMatrix.Padded(Count)];
        int next = 0;
        if (HasDirect)
        {
            values[next++] = direct;
        }

        foreach ((int cluster, Part part) in _taps)
        {
            write(cluster, part, values.AsSpan(next, part.Rays));
            next += part.Rays;
        }

        return values;
    }

    /// <summary>The rays of a cluster that share a delay, which is <paramref name="Steps"/> times c_DS after the cluster's.</summary>
    private sealed record Part(int First, int Rays, double Steps);
}
