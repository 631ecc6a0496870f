using FddMimo.Channels;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// Feedback with memory for rich channels. The uplink gives the downlink's statistics in direction, delay and Doppler shift, a Kalman
/// filter holds what the reports have added, and each report measures only what the filter knows least. See docs/tracked-angle-delay.md.
/// </summary>
internal sealed class TrackedAngleDelayScheme : ITrackingScheme, ITracksLayers, IServesLayers
{
    public bool ServesLayers(Settings settings) => SharesPilots(settings);

    public IChannelTracker Start(RadioLink link, Settings settings)
    {
        ArgumentNullException.ThrowIfNull(link);
        ArgumentNullException.ThrowIfNull(settings);
        IReportExchange exchange = SharesPilots(settings)
            ? new SharedExchange(link, settings)
            : new DedicatedExchange(link, settings, PilotPolicy.Alone);
        return new AngleDelayTracker(link, settings, exchange);
    }

    public IChannelTracker StartLayer(RadioLink link, Settings settings, int layer) =>
        new AngleDelayTracker(link, settings, new DedicatedExchange(link, settings, PilotPolicy.OfLayer(layer)));

    public IReadOnlyList<Belief>[] Join(IReadOnlyList<Belief>[] tracked, Settings settings) =>
        LayerRotation.Of(tracked, settings.Precoding.Subcarriers, tracked.Length);

    private static bool SharesPilots(Settings settings) => settings.Feedback.DownlinkPilots == PilotMode.Full;
}
