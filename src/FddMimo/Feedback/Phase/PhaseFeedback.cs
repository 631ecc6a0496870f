using FddMimo.Channels;
using FddMimo.Estimation;

namespace FddMimo.Feedback.Phase;

/// <summary>Feedback of path phases alone: angles and amplitudes come from the uplink. Each polarisation of a path has its own phase.</summary>
/// <param name="makeCode">From the phases' powers and the budget to a code.</param>
/// <param name="relative">Whether the code leaves out the common phase.</param>
internal sealed class PhaseFeedback(Func<double[], int, IPhaseCode> makeCode, bool relative) : IFeedbackScheme
{
    public void Check(Settings settings)
    {
        bool userFindsPaths = settings.Feedback.DownlinkPilots == PilotMode.Full && !settings.Estimation.IsIdeal;
        if (userFindsPaths && !new RadioLink(settings).IsLinearNarrowband)
        {
            throw new InputException("downlink_pilots: with estimated paths, full needs a linear array on one frequency; use beamformed");
        }
    }

    public FeedbackPlan Plan(UplinkEstimate uplink, Settings settings)
    {
        TrackedPaths paths = TrackedPaths.Of(uplink);
        IPhaseCode code = makeCode(paths.Powers, settings.Budget(uplink.Paths.Count));
        PhaseSounding sounding = PhaseSounding.For(uplink, settings);
        return new FeedbackPlan(
            sounding.Pilots,
            received => code.Encode(sounding.Measure(received)),
            report => paths.Beliefs(code.Decode(report), sounding.RefersToCentre))
        {
            ControlBits = code.ControlBits + sounding.ControlBits,
            IgnoresCommonPhase = relative,
            PathBits = code.Bits,
            ReportBits = code.Bits.Sum(),
        };
    }
}
