using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation.Narrowband;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Estimation;

/// <summary>From pilots to paths.</summary>
public static class PathEstimators
{
    /// <summary>The estimators that work from pilots.</summary>
    internal static readonly string[] Names = [.. Choice.Names<Estimator>().Except([Estimator.Ideal.Name()])];

    /// <summary>Finds one user's paths in snapshots of a linear array, with the noise level unknown.</summary>
    /// <param name="snapshots">Snapshots × antennas. The pilot symbols need not be known; amplitudes are RMS over snapshots.</param>
    /// <param name="spacingWavelengths">The element spacing at the snapshots' carrier. Above 0.5, angles are ambiguous.</param>
    /// <param name="estimator"><c>nomp</c>, <c>music</c>, <c>root-music</c> or <c>esprit</c>.</param>
    /// <param name="paths">How many paths to find; null for as many as stand out from the noise.</param>
    /// <param name="falseAlarm">With an automatic count, the probability that noise alone yields a path.</param>
    /// <returns>The paths, strongest first.</returns>
    /// <exception cref="InputException">An argument is out of range.</exception>
    public static PathSet FromSnapshots(ComplexMatrix snapshots, double spacingWavelengths, string estimator = "nomp", int? paths = null, double falseAlarm = 0.01) =>
        SnapshotAnalysis.Of(snapshots, spacingWavelengths, estimator, paths, falseAlarm).Paths;

    /// <summary>What a base station knows from a measured uplink response. Its paths are found by <c>nomp</c> on first use.</summary>
    /// <param name="link">The array, the bands and the downlink's noise.</param>
    /// <param name="response">Frequencies × ports. It is copied.</param>
    /// <param name="noiseVariance">Of each entry. With 0, the downlink's pilots are taken to be free of noise as well.</param>
    /// <exception cref="ArgumentException">The response does not have the link's shape, or a value is not finite.</exception>
    public static UplinkEstimate FromResponse(RadioLink link, ComplexMatrix response, double noiseVariance)
    {
        ArgumentNullException.ThrowIfNull(link);
        ArgumentNullException.ThrowIfNull(response);
        ArgumentOutOfRangeException.ThrowIfNegative(noiseVariance);
        bool fits = response.Rows == link.Subcarriers && response.Columns == link.Array.Ports;
        if (!fits || !double.IsFinite(response.Energy() + noiseVariance))
        {
            throw new ArgumentException(
                $"The response must be {link.Subcarriers} frequencies × {link.Array.Ports} ports, and finite.", nameof(response));
        }

        ComplexMatrix copy = response.Clone();
        var estimation = new EstimationSettings { Estimator = Estimator.Nomp };
        return new UplinkEstimate(link, () => copy, noiseVariance, heard => Find(heard, estimation, rich: link.Array.Ports < 3));
    }

    /// <summary>What the base station gets from one user's uplink pilots.</summary>
    /// <param name="channel">The truth. Only its uplink is read.</param>
    /// <param name="link">The array, the bands and the noise.</param>
    /// <param name="estimation">The estimator and its false-alarm rate.</param>
    /// <param name="mostPaths">The most paths to track; null for all, or an automatic count.</param>
    /// <param name="noise">The stream for the pilots' noise.</param>
    /// <param name="oscillator">The common phase that the user's oscillator puts on this sounding; null for none.</param>
    /// <param name="gain">The power factor by which the channel has been scaled, and so the noise too.</param>
    internal static UplinkEstimate Sound(
        UserChannel channel, RadioLink link, EstimationSettings estimation, int? mostPaths, DropRandom noise,
        Complex? oscillator = null, double gain = 1)
    {
        ComplexMatrix Turned(ComplexMatrix values) => oscillator is Complex phasor ? values.Times(phasor) : values;
        if (estimation.IsIdeal && channel.UplinkPaths is PathSet known)
        {
            PathSet Tracked() => known.Count > mostPaths ? known.Select(known.Strongest(mostPaths)) : known;
            PathSet Seen(PathSet paths) => oscillator is null ? paths : paths.WithPhasesOf(Turned(paths.Gains));
            return new UplinkEstimate(link, () => Turned(channel.Uplink), 0, _ => Seen(Tracked()))
            {
                PathsAreExact = true,
                MostPaths = mostPaths,
            };
        }

        // On a channel that is not made of a few paths, a joint fit gives huge gains that cancel only in the uplink.
        bool rich = channel.UplinkPaths is null && estimation.Estimator is Estimator.Ideal or Estimator.Nomp;
        double variance = estimation.IsIdeal ? 0 : gain * link.UplinkNoise;
        ComplexMatrix Measured() => noise.AddNoise(Turned(channel.Uplink), variance);
        return new UplinkEstimate(link, Measured, variance, heard => Find(heard, estimation, rich))
        {
            IsAbsent = !channel.HasUplink,
            MostPaths = mostPaths,
        };
    }

    /// <summary>The paths in a linear array's narrowband response of known noise variance, strongest first.</summary>
    internal static PathSet Find(
        ComplexMatrix response, RadioLink link, double carrierHz, double noiseVariance, EstimationSettings estimation, int? mostPaths)
    {
        double spacing = link.Array.SpacingWavelengths(carrierHz);
        Estimator method = estimation.IsIdeal ? Estimator.Nomp : estimation.Estimator;
        var search = new PathSearch(response, method, spacing, noiseVariance, estimation.FalseAlarm);
        return ToPaths(search.Automatic(mostPaths), spacing, 1);
    }

    /// <summary>A fit's paths, strongest first, with the first row's phase at element 0 and the RMS amplitude over the snapshots behind its rows.</summary>
    internal static PathSet ToPaths(SinusoidFit fit, double spacingWavelengths, int snapshots)
    {
        int[] order = StrongestFirst(fit);
        var gains = new ComplexMatrix(fit.Count, 1);
        var geometry = new PathGeometry[fit.Count];
        for (int i = 0; i < order.Length; i++)
        {
            double frequency = fit.FrequenciesRad[order[i]];
            geometry[i] = new PathGeometry(Math.Clamp(-Scalars.WrapAngle(frequency) / (2 * Math.PI * spacingWavelengths), -1, 1));
            gains[i, 0] = Math.Sqrt(fit.Gains.Row(order[i]).Energy() / snapshots)
                * Scalars.Phasor(fit.Gains[order[i], 0].Phase - (frequency * (fit.Residual.Columns - 1) / 2));
        }

        return new PathSet(geometry, gains);
    }

    internal static int[] StrongestFirst(SinusoidFit fit) => [.. Enumerable.Range(0, fit.Count).OrderByDescending(path => fit.Gains.Row(path).Energy())];

    private static PathSet Find(UplinkEstimate heard, EstimationSettings estimation, bool rich) =>
        rich || !heard.Link.IsLinearNarrowband
            ? AngleDelayNomp.Estimate(heard.Response, heard.Link, heard.NoiseVariance, estimation.FalseAlarm, heard.MostPaths)
            : Find(heard.Response, heard.Link, heard.Link.UplinkHz, heard.NoiseVariance, estimation, heard.MostPaths);

    /// <summary>A warning if elements this far apart see two angles alike; else null.</summary>
    internal static string? AmbiguityWarning(double spacingWavelengths) => spacingWavelengths > 0.5 + 1e-6
        ? FormattableString.Invariant(
            $"elements are {spacingWavelengths:0.###} wavelengths apart, so angles are ambiguous: a path beyond ±{double.RadiansToDegrees(Math.Asin(0.5 / spacingWavelengths)):0.#}° is mistaken for one within")
        : null;
}
