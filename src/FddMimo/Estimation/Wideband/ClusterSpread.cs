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
        double[] clustered = Clustered(link, noiseVariance, geometry, energies);
        double level = clustered.Sum() / clustered.Sum(energy => Math.Pow(energy, Evening));
        List<PathGeometry> halo = Halo(link, Cell(link));
        for (int i = 0; i < clustered.Length; i++)
        {
            if (!(clustered[i] > 0))
            {
                continue;
            }

            double cluster = level * Math.Pow(clustered[i], Evening);
            energies[i] = energies[i] - clustered[i] + cluster;
            PathGeometry centre = geometry[i];
            foreach (PathGeometry offset in halo)
            {
                geometry.Add(centre with { Horizontal = centre.Horizontal + offset.Horizontal, DelayS = centre.DelayS + offset.DelayS });
                energies.Add(HaloShare * cluster / halo.Count);
                energies[i] -= energies[^1];
            }
        }
    }

    /// <summary>The part of each component's energy that counts as a cluster's. The arguments are those of <see cref="Apply"/>.</summary>
    public static double[] Clustered(RadioLink link, double noiseVariance, List<PathGeometry> geometry, List<double> energies)
    {
        double[] neighbours = NeighbourEnergies(geometry, energies, Cell(link));
        return [.. energies.Select((energy, i) => Math.Min(energy, ClusterRatio * (noiseVariance + neighbours[i])))];
    }

    /// <summary>The uplink's resolution along each axis.</summary>
    public static PathGeometry Cell(RadioLink link) => new(
        1 / (link.Array.SpacingWavelengths(link.UplinkHz) * link.Array.Columns),
        1 / (link.Array.RowSpacingWavelengths(link.UplinkHz) * link.Array.Rows),
        1 / (link.SubcarrierHz * link.Subcarriers));

    /// <summary>The offsets of a halo's points. Clusters are narrow in elevation, so it spreads in azimuth and delay only.</summary>
    private static List<PathGeometry> Halo(RadioLink link, PathGeometry cell)
    {
        List<PathGeometry> halo = [];
        if (link.Array.Columns > 1)
        {
            halo.Add(new PathGeometry(-HaloDistance * cell.Horizontal));
            halo.Add(new PathGeometry(HaloDistance * cell.Horizontal));
        }

        if (link.Subcarriers > 1)
        {
            halo.Add(new PathGeometry(0, 0, -HaloDistance * cell.DelayS));
            halo.Add(new PathGeometry(0, 0, HaloDistance * cell.DelayS));
        }

        return halo;
    }

    /// <summary>
    /// For each component, the others' energies weighted by their closeness and summed, less the largest of those terms.
    /// </summary>
    private static double[] NeighbourEnergies(List<PathGeometry> geometry, List<double> energies, PathGeometry cell)
    {
        var largest = new double[geometry.Count];
        var others = new double[geometry.Count];
        for (int i = 0; i < geometry.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double closeness = Closeness(geometry[i], geometry[j], cell);
                Count(i, closeness * energies[j]);
                Count(j, closeness * energies[i]);
            }
        }

        return others;

        void Count(int component, double term)
        {
            others[component] += Math.Min(term, largest[component]);
            largest[component] = Math.Max(term, largest[component]);
        }
    }

    private static double Closeness(PathGeometry a, PathGeometry b, PathGeometry cell)
    {
        double x = (a.Horizontal - b.Horizontal) / cell.Horizontal;
        double y = (a.Vertical - b.Vertical) / cell.Vertical;
        double z = (a.DelayS - b.DelayS) / cell.DelayS;
        return Math.Exp(-((x * x) + (y * y) + (z * z)) / (2 * NeighbourDistance * NeighbourDistance));
    }
}
