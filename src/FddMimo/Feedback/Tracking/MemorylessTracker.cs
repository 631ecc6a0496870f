using FddMimo.Estimation;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// A scheme without memory as a tracker: it plans from the latest sounding, and uses the last report that arrived as it is.
/// </summary>
internal sealed class MemorylessTracker(IFeedbackScheme scheme, Settings settings) : IChannelTracker
{
    private UplinkEstimate? _sounding;
    private FeedbackPlan? _plan;
    private IReadOnlyList<Belief>? _beliefs;

    public void Hear(UplinkEstimate sounding, double timeS) => _sounding = sounding;

    public ReportRequest Request(double timeS)
    {
        _plan = scheme.Plan(_sounding!, settings);
        return _plan.Request;
    }

    public void Receive(BitReport report) => _beliefs = _plan!.Decode(report);

    public IReadOnlyList<Belief> Beliefs(double timeS) => _beliefs ?? WithoutFeedback(_sounding!);

    /// <summary>Until a report arrives, the base station knows the paths and none of their phases, and without an uplink nothing.</summary>
    private Belief[] WithoutFeedback(UplinkEstimate sounding) => [.. sounding.Antennas.Take(settings.Feedback.Layers).SelectMany(antenna =>
        antenna.IsAbsent
            ? Belief.PerFrequency(new ComplexMatrix(antenna.Link.Subcarriers, antenna.Link.Array.Ports))
            : FeedbackSchemes.Phase.Plan(antenna, new Settings { Bits = 0 }).Decode(new BitReport()))];
}
