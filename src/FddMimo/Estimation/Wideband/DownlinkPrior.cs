using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Wideband;

/// <summary>
/// The statistics of a user's downlink as its uplink suggests them: independent components in direction and delay, a diffuse
/// rest of which only the directions are known, and one polarisation covariance. Energies are summed over ports and band.
/// </summary>
internal sealed class DownlinkPrior
{
    // On a large array the strongest so many directions stand for the rest, which bounds time and memory.
    private const int RestDirections = 256;

    private readonly List<PathGeometry> _geometry;
    private readonly List<double> _energies;

    // Rows over the elements, with Σ e eᴴ the covariance of the rest.
    private readonly ComplexMatrix _rest;

    private DownlinkPrior(UplinkEstimate uplink)
    {
        (Link, PathSet paths) = (uplink.Link, uplink.Paths);
        _geometry = [.. paths.Geometry];
        _energies = [.. Enumerable.Range(0, paths.Count).Select(i => paths.Gains.Row(i).Energy() * Link.Array.Elements * Link.Subcarriers)];
        if (!uplink.PathsAreExact)
        {
            ClusterSpread.Apply(Link, uplink.NoiseVariance, _geometry, _energies);
        }

        Polarization = new PolarizationModes(paths.Gains, correlated: !uplink.PathsAreExact);
        _rest = Rest(uplink);
        Energy = _energies.Sum() + _rest.Energy();
    }

    public RadioLink Link { get; }

    /// <summary>The tracked components, then their halos.</summary>
    public IReadOnlyList<PathGeometry> Geometry => _geometry;

    public IReadOnlyList<double> Energies => _energies;

    public PolarizationModes Polarization { get; }

    /// <summary>Of the components and the rest together.</summary>
    public double Energy { get; }

    public static DownlinkPrior Of(UplinkEstimate uplink) => uplink.Derived(static estimate => new DownlinkPrior(estimate));

    /// <summary>Rows e over the elements, with Σ e eᴴ the covariance of the rest and of the components at the given energies.</summary>
    public ComplexMatrix Covariance(IReadOnlyList<double> energies) => Semidefinite.Compress(Semidefinite.Stack(Rays(Link, _geometry, energies), _rest));

    private static ComplexMatrix Rays(RadioLink link, IReadOnlyList<PathGeometry> geometry, IReadOnlyList<double> energies)
    {
        int[] present = [.. Enumerable.Range(0, geometry.Count).Where(i => energies[i] > 0)];
        ComplexMatrix rows = ComponentBasis.UnitSteering(link, [.. present.Select(i => geometry[i])]);
        for (int i = 0; i < present.Length; i++)
        {
            rows.Row(i).Scale(Math.Sqrt(energies[present[i]]));
        }

        return rows;
    }

    /// <summary>The angular spectrum of what the components leave of the uplink, less the noise, moved to the downlink carrier.</summary>
    private static ComplexMatrix Rest(UplinkEstimate uplink)
    {
        RadioLink link = uplink.Link;
        ComplexMatrix residual = uplink.Residual();
        double visibleStep = 2 * Math.PI * link.Array.SpacingWavelengths(link.UplinkHz);
        var beams = new BeamGrid(link.Array, visibleStep);
        for (int f = 0; f < residual.Rows; f++)
        {
            beams.Add(residual.Row(f).ToArray());
        }

        // Only what stands two standard deviations above the noise counts. A user of whom nothing is seen is taken to be that weak.
        double samples = (double)residual.Rows * residual.Columns, noise = samples * uplink.NoiseVariance, doubt = 2 * noise / Math.Sqrt(samples);
        double energy = residual.Energy() - noise - doubt;
        energy = uplink.Paths.Count == 0 ? Math.Max(energy, doubt) : energy;
        if (!(energy > 1e-20 * uplink.Response.Energy()))
        {
            return new ComplexMatrix(0, link.Array.Elements);
        }

        int[] points = [.. beams.Visible.OrderByDescending(point => beams.Power[point]).Take(RestDirections)];
        double[] spectrum = [.. points.Select(point => Math.Max(0, beams.Power[point] - noise))];
        double total = spectrum.Sum();
        PathGeometry[] directions = [.. points.Select(beams.Steps).Select(steps => new PathGeometry(-steps.Column / visibleStep, -steps.Row / visibleStep))];
        return Semidefinite.Compress(Rays(link, directions, [.. spectrum.Select(power => energy * (total > 0 ? power / total : 1.0 / spectrum.Length))]));
    }
}
