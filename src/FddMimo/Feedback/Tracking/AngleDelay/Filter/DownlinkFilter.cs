using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// All that is known of one user's downlink: a model from the uplink, and a filter for each polarisation mode of each of its antennas.
/// </summary>
internal sealed class DownlinkFilter
{
    // The motion that was learnt under a model of at most so many soundings is not carried over to the next model.
    private const int UnsureSoundings = 3;

    private readonly RadioLink _link;
    private double _gapS;

    /// <summary>A filter that knows only the statistics. Its polarisation modes stay those of these scatterers.</summary>
    /// <param name="link">The array and the bands.</param>
    /// <param name="scatterers">The statistics.</param>
    /// <param name="timeS">The time of the state.</param>
    /// <param name="periodS">The expected time between reports.</param>
    private DownlinkFilter(RadioLink link, Scatterers scatterers, double timeS, double periodS)
    {
        _link = link;
        _gapS = periodS;
        TimeS = timeS;
        Model = new ChannelModel(link, scatterers);
        Polarizations = [.. scatterers.Antennas.Select(antenna => antenna.Polarization)];
        IEnumerable<double> shares = scatterers.Antennas.SelectMany(antenna => antenna.Polarization.Shares.Select(share => antenna.Gain * share));
        Modes = [.. shares.Select(share => new ModeFilter(Model, share, periodS))];
    }

    public ChannelModel Model { get; private set; }

    /// <summary>Each antenna's modes.</summary>
    public IReadOnlyList<PolarizationModes> Polarizations { get; }

    /// <summary>The first antenna's modes, then the second's, and so on.</summary>
    public IReadOnlyList<ModeFilter> Modes { get; }

    /// <summary>The time of the state: that of the last report.</summary>
    public double TimeS { get; private set; }

    /// <summary>The filter for newer statistics: the given one carried over to them, or a new one if that holds nothing.</summary>
    /// <param name="filter">Null before the first report.</param>
    /// <param name="link">The array and the bands.</param>
    /// <param name="scatterers">The statistics.</param>
    /// <param name="timeS">The time of a new filter's state.</param>
    /// <param name="periodS">The expected time between reports.</param>
    public static DownlinkFilter Renewed(DownlinkFilter? filter, RadioLink link, Scatterers scatterers, double timeS, double periodS)
    {
        if (filter is null || filter.Model.Basis.Rank == 0)
        {
            return new DownlinkFilter(link, scatterers, timeS, periodS);
        }

        filter.Remodel(scatterers);
        return filter;
    }

    /// <summary>Moves the state on to a later time, with the predictor's own error multiplied by a factor.</summary>
    public void Advance(double timeS, double driftFactor)
    {
        Predictor predictor = Model.Predictor(_gapS, timeS - TimeS);
        foreach (ModeFilter filter in Modes)
        {
            filter.Advance(predictor, driftFactor);
        }

        _gapS = timeS - TimeS;
        TimeS = timeS;
    }

    /// <summary>Corrects the size of every mode's P, and then updates each mode with the values that were measured of it.</summary>
    /// <param name="correction">The factor on P.</param>
    /// <param name="measured">For each value, its mode and the row that measures that mode's state.</param>
    /// <param name="values">The innovations, as they were reported.</param>
    /// <param name="totals">Their variances, with the noise and the correction.</param>
    /// <param name="errors">The variances of their quantisation errors.</param>
    public void Update(double correction, (int Mode, ComplexMatrix Row)[] measured, Complex[] values, double[] totals, double[] errors)
    {
        for (int mode = 0; mode < Modes.Count; mode++)
        {
            int[] own = [.. Enumerable.Range(0, measured.Length).Where(i => measured[i].Mode == mode)];
            Modes[mode].ScaleError(correction);
            Modes[mode].Update(
                [.. own.Select(i => measured[i].Row)],
                [.. own.Select(i => values[i] / totals[i])],
                [.. own.Select(i => ModeFilter.Learnt(totals[i], errors[i]))]);
        }
    }

    /// <summary>Scales the state so that ‖x̂‖² + trace P is the model's energy, for reports that do not show its size.</summary>
    public void Normalise()
    {
        double factor = Model.Normaliser(Modes.Sum(filter => filter.Mean.Energy() + filter.ErrorEnergy));
        foreach (ModeFilter filter in Modes)
        {
            filter.ScaleMean(Math.Sqrt(factor));
            filter.ScaleError(factor);
        }
    }

    /// <summary>One antenna's state at a time, which is not before <see cref="TimeS"/>.</summary>
    /// <param name="scope">It lends the error covariances.</param>
    /// <param name="antenna">Which.</param>
    /// <param name="timeS">When.</param>
    /// <param name="driftFactor">As for <see cref="Advance"/>.</param>
    public StateForecast Forecast(MatrixScope scope, int antenna, double timeS, double driftFactor)
    {
        int count = _link.Array.Polarizations;
        ModeFilter[] modes = [.. Modes.Skip(antenna * count).Take(count)];
        var coefficients = new ComplexMatrix(count, Model.Basis.Rank);
        var errors = new ComplexMatrix[count];
        for (int mode = 0; mode < count; mode++)
        {
            if (timeS > TimeS)
            {
                (ComplexMatrix mean, ComplexMatrix error) = modes[mode].Forecast(Model.Predictor(_gapS, timeS - TimeS), driftFactor);
                coefficients.SetBlock(mode, 0, mean);
                errors[mode] = scope.Copy(error);
            }
            else
            {
                coefficients.Row(mode).CopyFrom(modes[mode].Mean);
                errors[mode] = modes[mode].Error(scope);
            }
        }

        return new StateForecast(_link, Model, Polarizations[antenna], [.. modes.Select(filter => filter.Share)], coefficients, errors);
    }

    /// <summary>Carries the state over to a new model.</summary>
    private void Remodel(Scatterers scatterers)
    {
        using var scope = new MatrixScope();
        var model = new ChannelModel(_link, scatterers);
        var change = new ModelChange(scope, Model, model, _gapS);
        (ComplexMatrix backwardAdjoint, ComplexMatrix rest) = model.Backward(scope, _gapS);
        Complex mismatch = 0;
        for (int mode = 0; mode < Modes.Count; mode++)
        {
            (int antenna, int own) = Math.DivRem(mode, _link.Array.Polarizations);
            (double gain, PolarizationModes newer) = scatterers.Antennas[antenna];
            Modes[mode].Rebase(change, gain * newer.ShareAlong(Polarizations[antenna].Vectors, own));
            if (Model.Soundings <= UnsureSoundings)
            {
                Modes[mode].ForgetMotion(backwardAdjoint, rest);
            }

            mismatch += Modes[mode].MotionMismatch(backwardAdjoint);
        }

        // Doppler shifts are relative, and the two models need not count them from the same zero.
        foreach (ModeFilter filter in Modes)
        {
            filter.TurnBefore(Scalars.Phasor(mismatch.Phase));
        }

        Model = model;
    }
}
