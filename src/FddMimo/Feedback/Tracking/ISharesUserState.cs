using FddMimo.Channels;

namespace FddMimo.Feedback.Tracking;

/// <summary>A scheme whose users do the same costly work at several grid points, and can do it once for all of them.</summary>
internal interface ISharesUserState
{
    /// <summary>As <see cref="ITrackingScheme.Start"/>.</summary>
    /// <param name="link">The array and the bands.</param>
    /// <param name="settings">The grid point.</param>
    /// <param name="userState">
    /// One user's, for one drop. All trackers that are given it go through the reports in step.
    /// A key must hold all that its value depends on.
    /// </param>
    IChannelTracker Start(RadioLink link, Settings settings, Dictionary<object, object> userState);
}
