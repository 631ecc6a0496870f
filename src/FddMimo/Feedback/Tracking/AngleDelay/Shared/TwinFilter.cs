using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>The filter that a user and its base station both run. It is fed only what both of them know.</summary>
/// <param name="link">The array and the bands.</param>
/// <param name="periodS">The expected time between reports.</param>
internal sealed class TwinFilter(RadioLink link, double periodS)
{
    private readonly Calibration _calibration = new();
    private DownlinkFilter? _filter;
    private TwinQuestion? _question;

    private DownlinkFilter Filter => _filter!;

    /// <summary>Moves on to a report, and gives its question. The arguments are those of <see cref="IReportExchange.Request"/>.</summary>
    public TwinQuestion Ask(double timeS, Scatterers? news, int budget, double pilotNoise)
    {
        if (news is not null)
        {
            _filter = DownlinkFilter.Renewed(_filter, link, news, timeS, periodS);
        }

        if (timeS > Filter.TimeS)
        {
            Filter.Advance(timeS, _calibration.DriftFactor);
        }

        return _question = new TwinQuestion(link, Filter, budget, pilotNoise);
    }

    /// <summary>Takes in the answer to the last question, which must be known to have arrived.</summary>
    public void Apply(BitReport report) => _question!.Apply(report, Filter, _calibration);

    /// <summary>For each antenna, one belief per frequency.</summary>
    public Belief[][] Beliefs(double timeS) => [.. Enumerable.Range(0, Filter.Polarizations.Count).Select(antenna =>
    {
        using var scope = new MatrixScope();
        return Filter.Forecast(scope, antenna, timeS, _calibration.DriftFactor).Beliefs();
    })];
}
