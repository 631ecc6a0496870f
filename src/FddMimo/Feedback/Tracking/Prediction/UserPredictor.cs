using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking.Prediction;

/// <summary>
/// A user's prediction of all its antennas' channels. Each is predicted apart, and so up to a phase of its own. That leaves Hᴴ H,
/// from which the layers come, as it is. Schemes that go through the reports in step may share one, as they measure the same pilots.
/// </summary>
/// <param name="link">The array and the band.</param>
/// <param name="ahead">How far to predict, in periods between measurements.</param>
internal sealed class UserPredictor(RadioLink link, double ahead)
{
    private ChannelPredictor[]? _antennas;
    private long _latestReport = -1;
    private Forecast? _latest;

    /// <summary>The forecast after one more measurement; null while there is none.</summary>
    /// <param name="report">The measurement's number. If that was the last one taken in, its forecast is given again.</param>
    /// <param name="received">Frequencies × ports for each antenna, stacked by rows.</param>
    /// <param name="noise">The variance of each entry.</param>
    public Forecast? After(long report, ComplexMatrix received, double noise)
    {
        if (report != _latestReport)
        {
            _latest = Predict(received, noise);
            _latestReport = report;
        }

        return _latest;
    }

    private Forecast? Predict(ComplexMatrix received, double noise)
    {
        ComplexMatrix[] parts = Semidefinite.Unstack(received, link.Subcarriers);
        _antennas ??= Array.ConvertAll(parts, _ => new ChannelPredictor(link.Array, link.Subcarriers));
        double explained = 0;
        bool isPredicted = false;
        for (int antenna = 0; antenna < parts.Length; antenna++)
        {
            Forecast? forecast = _antennas[antenna].Next(parts[antenna], noise, ahead);
            parts[antenna] = forecast?.Response ?? parts[antenna];
            explained += (forecast?.Accuracy ?? 1) * parts[antenna].Energy();
            isPredicted |= forecast is not null;
        }

        ComplexMatrix response = Semidefinite.Stack(parts);
        return isPredicted ? new Forecast(response, Math.Min(1, explained / response.Energy())) : null;
    }
}
