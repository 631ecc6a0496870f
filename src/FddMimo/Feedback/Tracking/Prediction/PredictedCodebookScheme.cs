using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Feedback.Nr;

namespace FddMimo.Feedback.Tracking.Prediction;

/// <summary>
/// <c>predicted-etype2</c>. The user predicts its channel to the time of use and reports that as <c>etype2</c> does, which is the Doppler
/// codebook of Release 18 with N4 = 1. All the memory is the user's. With no delay, or no earlier measurement, it is <c>etype2</c>.
/// </summary>
internal sealed class PredictedCodebookScheme
    : ITrackingScheme, IIgnoresBudget, IUsesCodebookSettings, IWorksWithoutUplink, IServesLayers, ISharesUserState
{
    /// <summary>The format of the reports.</summary>
    public static CodebookScheme Codebook => CodebookScheme.EnhancedTypeTwo;

    public void Check(Settings settings) => Codebook.Check(settings);

    public FeedbackPlan Plan(UplinkEstimate uplink, Settings settings) => Codebook.Plan(uplink, settings);

    public IChannelTracker Start(RadioLink link, Settings settings) => Start(link, settings, []);

    public IChannelTracker Start(RadioLink link, Settings settings, Dictionary<object, object> userState)
    {
        if (!(settings.FeedbackDelayMs > 0))
        {
            return new MemorylessTracker(Codebook, settings);
        }

        double ahead = settings.FeedbackDelayMs / settings.ReportPeriodMs;
        object key = (typeof(UserPredictor), ahead);
        userState.TryAdd(key, new UserPredictor(link, ahead));
        return new MemorylessTracker(new PredictingUser((UserPredictor)userState[key]), settings);
    }

    /// <summary>The codebook for one user, whose predictor only its encoder touches.</summary>
    private sealed class PredictingUser(UserPredictor predictor) : IFeedbackScheme
    {
        private long _reports;

        public FeedbackPlan Plan(UplinkEstimate uplink, Settings settings) =>
            Codebook.Plan(uplink, settings, received => predictor.After(_reports++, received, uplink.PilotNoise));
    }
}
