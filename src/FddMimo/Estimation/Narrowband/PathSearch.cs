using FddMimo.Numerics;

namespace FddMimo.Estimation.Narrowband;

/// <summary>
/// Finds the paths in the rows of a linear array's signal. The estimators differ in how they place a given number of
/// paths; all choose that number alike, keeping a path only if it explains more than noise would at the false-alarm rate.
/// </summary>
internal sealed class PathSearch
{
    /// <summary>The most paths that an automatic count finds.</summary>
    public const int MaxAutomatic = 24;

    // Noise is never taken as more than 120 dB below the signal: what lies deeper is rounding error.
    private const double NoiseFloor = 1e-12;

    private readonly ComplexMatrix _data;
    private readonly Estimator _method;
    private readonly double? _noise;
    private readonly double _visibleRad, _threshold, _meanPower;
    private SmoothedSubspace? _subspace;

    /// <param name="data">Rows × antennas.</param>
    /// <param name="method">Any that works from pilots.</param>
    /// <param name="spacingWavelengths">Below one half, some spatial frequencies belong to no angle and are not searched.</param>
    /// <param name="noiseVariance">Of each entry; null to judge it from what the paths leave.</param>
    /// <param name="falseAlarm">The probability that noise alone yields a path.</param>
    public PathSearch(ComplexMatrix data, Estimator method, double spacingWavelengths, double? noiseVariance, double falseAlarm)
    {
        (_data, _method) = (data, method);
        _meanPower = data.Energy() / (data.Rows * data.Columns);
        _noise = noiseVariance is double given ? Math.Max(given, NoiseFloor * _meanPower) : null;
        _visibleRad = Math.Min(Math.PI, 2 * Math.PI * spacingWavelengths);
        _threshold = DetectionThreshold.For(falseAlarm, data.Columns, data.Rows, 2 * _visibleRad);
    }

    /// <summary>Where the noise variance is unknown, a rough figure for it. It only keeps close paths' gains from growing.</summary>
    public double NoiseGuess { get; init; }

    /// <summary>The most paths that one snapshot of this many antennas can tell apart.</summary>
    public static int Identifiable(int antennas) => antennas / 2;

    /// <summary>Exactly <paramref name="count"/> paths, significant or not; none only if the data is zero.</summary>
    public SinusoidFit Exactly(int count)
    {
        SinusoidFit fit = Empty();
        _subspace = Subspace(count);
        while (_meanPower > 0 && fit.Count < count)
        {
            fit = Place(_method == Estimator.Nomp ? fit.Count + 1 : count, fit, Peak(fit).FrequencyRad);
        }

        return fit.Tempered();
    }

    /// <summary>As many paths as are significant, up to <paramref name="most"/>.</summary>
    public SinusoidFit Automatic(int? most)
    {
        SinusoidFit fit = Empty(), best = fit;
        int limit = Math.Min(most ?? MaxAutomatic, _noise is null ? _data.Columns / 3 : Identifiable(_data.Columns));
        _subspace = Subspace(limit);

        // An order that gains nothing need not be the end: with the noise unknown, several strong paths mask each other.
        while (_meanPower > 0 && fit.Count < limit && fit.Count < best.Count + (_noise is null ? 6 : 2))
        {
            (double frequency, double power) = Peak(fit);
            if (power < 0.8 * _threshold * (_noise ?? (NoiseFloor * _meanPower)))
            {
                break;
            }

            // Eigenvalues several times above what the threshold allows are paths for certain, so lower orders need no trial.
            int certain = fit.Count == 0 && _noise is double noise ? _subspace?.CountAbove(2 * _data.Columns * _threshold * noise, limit) ?? 0 : 0;
            fit = Place(Math.Max(certain, fit.Count + 1), fit, frequency);
            best = Evidence(best, fit) > _threshold * (fit.Count - best.Count) ? fit : best;
        }

        return Pruned(best).Tempered();
    }

    /// <summary>The noise variance: as given, or from what a fit leaves.</summary>
    public double NoiseVariance(SinusoidFit fit) => _noise ?? Math.Max(NoiseFloor * _meanPower, fit.Cost / Freedom(fit));

    private SinusoidFit Empty() => new(_data, [], _meanPower > 0 ? Math.Max(NoiseFloor, (_noise ?? NoiseGuess) / _meanPower) : 1);

    private SmoothedSubspace? Subspace(int mostPaths) =>
        _method == Estimator.Nomp || _meanPower == 0 ? null : new SmoothedSubspace(_data, mostPaths);

    /// <summary>Complex degrees of freedom left to the noise: a path takes a gain per row, and half for its frequency.</summary>
    private double Freedom(SinusoidFit fit) => Math.Max(0.5, (_data.Rows * (_data.Columns - fit.Count)) - (fit.Count / 2.0));

    /// <summary>The log-likelihood ratio of a fit with more paths over one with fewer.</summary>
    private double Evidence(SinusoidFit fewer, SinusoidFit more) =>
        _noise is double noise ? (fewer.Cost - more.Cost) / noise : Freedom(more) * Math.Log(fewer.Cost / more.Cost);

    private SinusoidFit Place(int count, SinusoidFit previous, double peakRad)
    {
        if (_subspace is null)
        {
            return Polished(previous.At([.. previous.FrequenciesRad, peakRad]));
        }

        ComplexMatrix signal = _subspace.Dominant(count);
        double[] found = _method == Estimator.Esprit
            ? Esprit.Frequencies(signal)
            : new MusicSpectrum(signal).Frequencies(byRoots: _method == Estimator.RootMusic);

        // A spectrum with too few dips leaves paths unplaced. They go near the residual's peak, to be pruned if idle.
        return previous.At([.. found, .. Enumerable.Range(0, count - found.Length).Select(extra => peakRad + (extra * Math.PI / _data.Columns))]);
    }

    private SinusoidFit Polished(SinusoidFit fit) => _method == Estimator.Nomp ? fit.Refined(1e-3 * (_noise ?? 0)) : fit;

    /// <summary>Drops, weakest first, paths that later ones have made idle.</summary>
    private SinusoidFit Pruned(SinusoidFit fit)
    {
        while (fit.Count > 1)
        {
            int weakest = Enumerable.Range(0, fit.Count).MinBy(fit.Significance);
            if (fit.Significance(weakest) > _threshold * NoiseVariance(fit))
            {
                break;
            }

            fit = Polished(fit.At([.. fit.FrequenciesRad.Where((_, path) => path != weakest)]));
        }

        return fit;
    }

    /// <summary>The highest visible point of the residual's periodogram, on a grid at least four times finer than a beam.</summary>
    private (double FrequencyRad, double Power) Peak(SinusoidFit fit)
    {
        ReadOnlySpan<double> power = Periodogram.Power(fit.Residual, Fft.LengthFor(4 * _data.Columns));
        int reach = (int)Math.Ceiling(_visibleRad / (2 * Math.PI) * power.Length), best = 0;
        for (int offset = -reach; offset <= reach; offset++)
        {
            int bin = offset & (power.Length - 1);
            best = power[bin] > power[best] ? bin : best;
        }

        return (Periodogram.PeakRad(power, best), power[best] / _data.Columns);
    }
}
