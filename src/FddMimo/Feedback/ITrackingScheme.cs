using FddMimo.Channels;
using FddMimo.Estimation;

namespace FddMimo.Feedback;

/// <summary>
/// A feedback scheme with memory, in which each report builds on those before it. One instance serves all users and threads.
/// </summary>
public interface ITrackingScheme : IFeedbackScheme
{
    /// <summary>The base station's state for one user, who has not been heard yet.</summary>
    IChannelTracker Start(RadioLink link, Settings settings);

    /// <summary>The first report from a cold start, used at once.</summary>
    FeedbackPlan IFeedbackScheme.Plan(UplinkEstimate uplink, Settings settings)
    {
        ArgumentNullException.ThrowIfNull(uplink);
        ReportRequest request = Asked().Request;
        return new FeedbackPlan(request.Pilots, request.Encode, Decode)
        {
            ControlBits = request.ControlBits,
            IgnoresCommonPhase = request.IgnoresCommonPhase,
        };

        (IChannelTracker Tracker, ReportRequest Request) Asked()
        {
            IChannelTracker tracker = Start(uplink.Link, settings);
            tracker.Hear(uplink, 0);
            return (tracker, tracker.Request(0));
        }

        // A plan may decode any number of reports, so each meets a tracker of its own.
        IReadOnlyList<Belief> Decode(BitReport report)
        {
            IChannelTracker tracker = Asked().Tracker;
            tracker.Receive(report);
            return tracker.Beliefs(0);
        }
    }
}
