using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking.Phase;

/// <summary>
/// The paths of one sounding, on any array and band, kept for as long as they describe the later ones. Their gains are those that
/// the sounding gives if its paths are exact, and otherwise linear MMSE estimates.
/// </summary>
internal sealed class FixedPaths(RadioLink link) : IPathFollower
{
    // The paths are found anew when they leave this many times what they left of their own sounding, and over this share of the energy.
    private const double WorseFit = 4;
    private const double NotableShare = 0.1;

    private readonly Queue<(Complex[] Gains, double Unexplained, double TimeS)> _soundings = new();
    private Acquisition? _held;
    private bool _isNew;
    private double _noise;

    public void Hear(UplinkEstimate sounding, double timeS)
    {
        Fit? fit = _held?.TryFit(sounding);
        if (fit is null)
        {
            _held = new Acquisition(link, sounding);
            _soundings.Clear();
            _isNew = true;
            fit = _held.First;
        }

        if (_soundings.Count == PathWindow.Length)
        {
            _soundings.Dequeue();
        }

        _noise = sounding.NoiseVariance;
        _soundings.Enqueue((fit.Gains, fit.LeftPower - _noise, timeS));
    }

    public PathWindow Advance()
    {
        Acquisition held = _held!;
        var gains = new ComplexMatrix(_soundings.Count, held.First.Gains.Length);
        foreach ((int row, (Complex[] values, _, _)) in _soundings.Index())
        {
            gains.Row(row).CopyFrom(values);
        }

        IEnumerable<int> numbers = Enumerable.Range(0, gains.Columns);
        double unexplained = Math.Max(0, _soundings.Average(sounding => sounding.Unexplained));
        Origin[] origins = [.. numbers.Select(gain => _isNew ? Origin.New : new Origin(gain))];
        _isNew = false;
        return new PathWindow(
            held.Geometry,
            [.. _soundings.Select(sounding => sounding.TimeS)],
            gains.Transposed(),
            [.. numbers.Select(gain => (_noise + unexplained) * held.NoiseGain(gain))],
            origins)
        {
            UnexplainedPower = unexplained,
            Missed = held.Missed,
        };
    }

    /// <summary>One sounding's gains, and the mean power that they leave of an entry of its response.</summary>
    private sealed record Fit(Complex[] Gains, double LeftPower);

    /// <summary>What is kept of the sounding in which the paths were found.</summary>
    private sealed class Acquisition
    {
        private readonly int _polarizations;

        // Null for exact paths.
        private readonly (PathAtoms Atoms, ComplexMatrix Filters)? _estimator;

        public Acquisition(RadioLink link, UplinkEstimate sounding)
        {
            _polarizations = link.Array.Polarizations;
            Geometry = sounding.Paths.Geometry;
            if (!sounding.PathsAreExact)
            {
                var atoms = new PathAtoms(link, Geometry, link.UplinkHz);
                double disturbance = Math.Max(sounding.NoiseVariance, MeanPower(sounding.Residual()));
                _estimator = (atoms, atoms.Filters(sounding.Paths.Powers, disturbance));
                Missed = MissedEnergy.ErrorVectors(sounding);
            }

            First = FitTo(sounding);
        }

        public IReadOnlyList<PathGeometry> Geometry { get; }

        public ComplexMatrix? Missed { get; }

        public Fit First { get; }

        /// <summary>The variance of a gain's estimate over that of an entry of the response.</summary>
        public double NoiseGain(int gain) => _estimator?.Filters[gain / _polarizations, gain / _polarizations].Real ?? 0;

        /// <summary>Null if the paths do not describe this sounding.</summary>
        public Fit? TryFit(UplinkEstimate sounding)
        {
            if (_estimator is null)
            {
                return sounding.PathsAreExact && sounding.Paths.Geometry.SequenceEqual(Geometry) ? FitTo(sounding) : null;
            }

            Fit fit = FitTo(sounding);
            bool outdated = fit.LeftPower > Math.Max(WorseFit * First.LeftPower, NotableShare * MeanPower(sounding.Response));
            return outdated || Geometry.Count == 0 ? null : fit;
        }

        private static double MeanPower(ComplexMatrix response) => response.Energy() / ((double)response.Rows * response.Columns);

        private static Complex[] Flat(ComplexMatrix gains) =>
            [.. Enumerable.Range(0, gains.Rows).SelectMany(path => gains.Row(path).ToArray())];

        private Fit FitTo(UplinkEstimate sounding)
        {
            if (_estimator is not var (atoms, filters))
            {
                return new Fit(Flat(sounding.Paths.Gains), MeanPower(sounding.Residual()));
            }

            Complex[] gains = Flat(Gemm.Product(filters, atoms.Match(sounding.Response)));
            ComplexMatrix left = atoms.Response(gains);
            left.AddScaled(-1, sounding.Response);
            return new Fit(gains, MeanPower(left));
        }
    }
}
