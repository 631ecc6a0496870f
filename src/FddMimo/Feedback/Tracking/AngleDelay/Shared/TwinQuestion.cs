using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>One report on shared pilots: what it measures, the user's answer, and what that does to the filter.</summary>
/// <remarks>Each <see cref="Measurement"/> is sent times the root of its worth, so that the code's squared error is the filter's.</remarks>
internal sealed class TwinQuestion
{
    private readonly RadioLink _link;
    private readonly StateBasis _basis;
    private readonly IReadOnlyList<PolarizationModes> _polarizations;
    private readonly int _budget;

    // x̂: modes × rank.
    private readonly ComplexMatrix _predicted;
    private readonly Measurement[] _measurements;
    private readonly InnovationCode _code;

    /// <param name="link">The array and the bands.</param>
    /// <param name="filter">At the time of the report.</param>
    /// <param name="budget">The length of the report.</param>
    /// <param name="noise">The noise variance of a pilot.</param>
    public TwinQuestion(RadioLink link, DownlinkFilter filter, int budget, double noise)
    {
        _link = link;
        _basis = filter.Model.Basis;
        _polarizations = filter.Polarizations;
        _budget = budget;
        _predicted = new ComplexMatrix(filter.Modes.Count, _basis.Rank);
        for (int mode = 0; mode < _predicted.Rows; mode++)
        {
            _predicted.Row(mode).CopyFrom(filter.Modes[mode].Mean);
        }

        int levelBits = InnovationCode.LevelBits(budget);
        _measurements = Measurement.Best(filter.Modes, budget - levelBits, noise);
        _code = new InnovationCode([.. _measurements.Select(measurement => measurement.Worth)], budget, levelBits);
    }

    /// <summary>The user's side.</summary>
    /// <param name="received">Frequencies × ports for each antenna, stacked by rows, with any common phase.</param>
    public BitReport Answer(ComplexMatrix received)
    {
        ArgumentNullException.ThrowIfNull(received);
        int rows = _polarizations.Count * _link.Subcarriers;
        if (received.Rows != rows || received.Columns != _link.Array.Ports || !double.IsFinite(received.Energy()))
        {
            throw new ArgumentException($"The user must receive {rows} × {_link.Array.Ports} finite values.", nameof(received));
        }

        if (_measurements.Length == 0)
        {
            return WideFields.Zeros(_budget);
        }

        ComplexMatrix errors = Aligned(Coefficients(received));
        errors.AddScaled(-1, _predicted);
        Complex Value(Measurement measurement) => Math.Sqrt(measurement.Worth) * measurement.Row.Row(0).Dot(errors.Row(measurement.Mode));
        var report = new BitReport();
        _code.Write(Array.ConvertAll(_measurements, Value), report);
        return report;
    }

    /// <summary>Updates the filter, as it was when the question was made, with the answer.</summary>
    public void Apply(BitReport report, DownlinkFilter filter, Calibration calibration)
    {
        Innovations answer = _code.Read(report, 0);
        if (_measurements.Length == 0)
        {
            return;
        }

        Complex[] values = [.. _measurements.Select((measurement, i) => answer.Values[i] / Math.Sqrt(measurement.Worth))];
        double[] errors = [.. _measurements.Select((measurement, i) => answer.Errors[i] / measurement.Worth)];

        // The values' size corrects P, and so the part of their variance that is not noise.
        double level = values.Zip(errors, (value, error) => value.Energy() + error).Average();
        double known = _predicted.Energy();
        double confidence = known / (known + filter.Modes.Sum(mode => mode.ErrorEnergy));
        double correction = calibration.Correction(level, values.Length, confidence);
        double[] totals = [.. _measurements.Select(measurement => double.Lerp(correction, 1, measurement.NoiseShare))];
        filter.Update(correction, [.. _measurements.Select(measurement => (measurement.Mode, measurement.Row))], values, totals, errors);
    }

    /// <summary>Modes × rank: the coefficients of what each antenna received.</summary>
    private ComplexMatrix Coefficients(ComplexMatrix received)
    {
        ComplexMatrix[] antennas = Semidefinite.Unstack(received, _link.Subcarriers);
        return Semidefinite.Stack([.. _polarizations.Zip(antennas, (modes, response) => modes.ToModes(_basis.Analyse(response)))]);
    }

    /// <summary>The coefficients, turned by the common phase that brings them nearest to the prediction. That removes the oscillator.</summary>
    private ComplexMatrix Aligned(ComplexMatrix coefficients)
    {
        Complex overlap = 0;
        for (int mode = 0; mode < coefficients.Rows; mode++)
        {
            overlap += _predicted.Row(mode).DotConjugate(coefficients.Row(mode));
        }

        return coefficients.Times(Scalars.Phasor(overlap.Phase));
    }
}
