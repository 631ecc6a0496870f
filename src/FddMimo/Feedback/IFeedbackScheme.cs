using FddMimo.Estimation;

namespace FddMimo.Feedback;

/// <summary>A way for the base station to learn a user's downlink. One instance serves all users and threads.</summary>
public interface IFeedbackScheme
{
    /// <summary>Refuses settings that the scheme cannot work with. Called before any work.</summary>
    /// <exception cref="InputException">The settings do not suit this scheme.</exception>
    void Check(Settings settings)
    {
    }

    /// <summary>The first step, at the base station: decides from the uplink alone what to send and what to ask for.</summary>
    FeedbackPlan Plan(UplinkEstimate uplink, Settings settings);
}

/// <summary>Marks a scheme that ignores <c>bits</c> and <c>bits_per_path</c>, so that a sweep over them runs it once.</summary>
internal interface IIgnoresBudget;

/// <summary>
/// Marks a scheme that combines a user's antennas itself. It hears all of them in <see cref="UplinkEstimate.Antennas"/>. Its encoder
/// gets what each antenna received, stacked by rows. It gives the first layer's beliefs for all frequencies, then the second's.
/// Any other scheme meets each layer as a user with one antenna.
/// </summary>
internal interface IServesLayers
{
    /// <summary>Whether it does so at this grid point.</summary>
    bool ServesLayers(Settings settings) => true;
}

/// <summary>Marks a scheme that can run on a channel of which only the downlink is known.</summary>
internal interface IWorksWithoutUplink;

/// <summary>Marks a scheme that reads <c>combination</c> or <c>subbands</c>. A sweep over them runs any other scheme once.</summary>
internal interface IUsesCodebookSettings;
