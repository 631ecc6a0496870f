using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>One report from the base station's side: the request, and what its answer does to the filter.</summary>
internal sealed class Question
{
    private readonly double _referenceEnergy;
    private readonly Beam[] _beams;
    private readonly double _noise;
    private readonly RatioCode _code;

    /// <param name="probe">It has fixed the reference.</param>
    /// <param name="beams">The others to send, at least one.</param>
    /// <param name="noise">The noise variance of a pilot, in the filter's units.</param>
    /// <param name="budget">The length of the report.</param>
    /// <param name="thresholdEnergy">What the user is to compare the reference with, in the channel's units; null for nothing.</param>
    public Question(Probe probe, Beam[] beams, double noise, int budget, double? thresholdEnergy)
    {
        _referenceEnergy = probe.Reference.Variance;
        _beams = beams;
        _noise = noise;
        IEnumerable<double> variances = beams.Select(beam => (beam.Variance + NoiseOf(beam.Variance)) / _referenceEnergy);
        var format = ReportFormat.Nearest(probe.Comb, variances, thresholdEnergy);
        _code = new RatioCode(format, budget);
        BitReport control = format.Pack(budget);
        int frequencies = probe.Comb.Frequencies;
        Request = new ReportRequest(probe.Pilots(beams), received => Answer(control, frequencies, budget, received))
        {
            ControlBits = control.Length,
            IgnoresCommonPhase = true,
        };
    }

    public ReportRequest Request { get; }

    /// <summary>Updates the filter with the answer.</summary>
    /// <param name="report">Of the budget's length.</param>
    /// <param name="filter">As the probe left it.</param>
    /// <param name="strength">The size of the downlink against the filter's.</param>
    /// <param name="calibration">It learns from the answer too.</param>
    /// <param name="confidence">How well the reference's size was known, from 0 to 1.</param>
    public void Apply(BitReport report, DownlinkFilter filter, Strength strength, Calibration calibration, double confidence)
    {
        (Innovations answer, bool? aboveThreshold) = _code.Decode(report);
        Complex[] values = Array.ConvertAll(answer.Values, ratio => ratio * Math.Sqrt(_referenceEnergy));
        double[] errors = Array.ConvertAll(answer.Errors, error => error * _referenceEnergy);
        double level = _beams.Select((beam, i) => (values[i].Energy() + errors[i]) / (beam.Variance + NoiseOf(beam.Variance))).Average();
        double correction = calibration.Correction(level, _beams.Length, confidence);
        double[] totals = [.. _beams.Select(beam => correction * beam.Variance).Select(variance => variance + NoiseOf(variance))];
        filter.Update(correction, [.. _beams.Select(beam => (beam.Mode, beam.Measures))], values, totals, errors);

        if (aboveThreshold is bool above)
        {
            // A reference that was not predicted shows its own fading, not the whole channel's.
            strength.Compare(above, (_noise / _referenceEnergy) + Math.Pow(1 - confidence, 2));
        }

        filter.Normalise();
    }

    /// <summary>The user's side. It has the control bits and its pilots, and nothing else.</summary>
    private static BitReport Answer(BitReport control, int frequencies, int budget, ComplexMatrix received)
    {
        ArgumentNullException.ThrowIfNull(received);
        ReportFormat format = ReportFormat.Unpack(control, frequencies, budget);
        int count = 1 + format.Attenuations.Length;
        if (received.Rows != 1 || received.Columns != count || !double.IsFinite(received.Energy()))
        {
            throw new ArgumentException($"The user must receive one row of {count} finite values, one for each pilot.", nameof(received));
        }

        return new RatioCode(format, budget).Encode(received.Row(0).ToArray());
    }

    /// <summary>The noise of a beam's value. That of the reference adds to it, in proportion to the ratio.</summary>
    private double NoiseOf(double variance) => _noise * (1 + (variance / _referenceEnergy));
}
