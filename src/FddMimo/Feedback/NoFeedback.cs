using FddMimo.Estimation;
using FddMimo.Numerics;

namespace FddMimo.Feedback;

/// <summary>A baseline that asks the user for nothing and takes a guess from the uplink as true.</summary>
/// <param name="guess">From the uplink to a downlink response, frequencies × ports.</param>
internal sealed class NoFeedback(Func<UplinkEstimate, ComplexMatrix> guess) : IFeedbackScheme, IIgnoresBudget
{
    public FeedbackPlan Plan(UplinkEstimate uplink, Settings settings) =>
        new(DownlinkPilots.None, _ => new BitReport(), _ => Belief.PerFrequency(guess(uplink)));
}
