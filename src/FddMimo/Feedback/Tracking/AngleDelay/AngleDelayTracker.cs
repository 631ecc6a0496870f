using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// The base station's state for one user of <see cref="TrackedAngleDelayScheme"/>. It keeps the soundings, renews the statistics from them
/// when that is due, and leaves the reports to an exchange.
/// </summary>
internal sealed class AngleDelayTracker(RadioLink link, Settings settings, IReportExchange exchange) : IChannelTracker
{
    // A model serves for as many reports as came before it and one more, up to this number.
    private const int LongestModelLife = 16;

    private readonly SoundingWindow _window = new();
    private readonly UplinkComponents _components = new(link, settings.Estimation.FalseAlarm);

    private long _reports;
    private long _modelExpiry;
    private double _modelTimeS = double.NegativeInfinity;
    private double _requestTimeS = double.NegativeInfinity;

    // The length of the report that is awaited.
    private int? _budget;

    public void Hear(UplinkEstimate sounding, double timeS)
    {
        ArgumentNullException.ThrowIfNull(sounding);
        RequireNotBefore(timeS, _window.LatestTimeS, "the last sounding");
        ComplexMatrix response = sounding.Response;
        if (response.Rows != link.Subcarriers || response.Columns != link.Array.Ports || !double.IsFinite(response.Energy()))
        {
            throw new ArgumentException(
                $"A sounding must have {link.Subcarriers} frequencies × {link.Array.Ports} ports, all finite.", nameof(sounding));
        }

        _window.Add(sounding, timeS);
    }

    public ReportRequest Request(double timeS)
    {
        UplinkEstimate sounding = _window.Latest ?? throw new InvalidOperationException("A sounding must come before the first request.");
        RequireNotBefore(timeS, _requestTimeS, "the last request");
        Scatterers? news = RenewIfDue();

        // The paths are found on first use, so they are counted only if the budget depends on them.
        _budget = settings.Budget(settings.BitsPerPath is null ? 0 : sounding.Paths.Count);
        _requestTimeS = timeS;
        _reports++;
        return exchange.Request(timeS, news, _budget.Value, sounding.PilotNoise);
    }

    public void Receive(BitReport report)
    {
        ArgumentNullException.ThrowIfNull(report);
        int budget = _budget ?? throw new InvalidOperationException("No request awaits a report.");
        if (report.Length != budget)
        {
            throw new ArgumentException($"The report must have {budget} bits, not {report.Length}.", nameof(report));
        }

        _budget = null;
        exchange.Receive(report);
    }

    public IReadOnlyList<Belief> Beliefs(double timeS)
    {
        if (_reports == 0)
        {
            throw new InvalidOperationException("A request must come before the first beliefs.");
        }

        RequireNotBefore(timeS, _requestTimeS, "the last request");
        return exchange.Beliefs(timeS);
    }

    private static void RequireNotBefore(double timeS, double earliestS, string what)
    {
        if (!double.IsFinite(timeS) || timeS < earliestS)
        {
            throw new ArgumentOutOfRangeException(nameof(timeS), timeS, $"The time must be finite, and not before that of {what}.");
        }
    }

    /// <summary>New statistics, if the last ones have expired and there are new soundings; else null.</summary>
    private Scatterers? RenewIfDue()
    {
        if (_reports < _modelExpiry || _window.LatestTimeS <= _modelTimeS)
        {
            return null;
        }

        _modelTimeS = _window.LatestTimeS;
        _modelExpiry = _reports + Math.Min(_reports + 1, LongestModelLife);
        return ScattererFit.Of(link, _window, _components);
    }
}
