using FddMimo.Channels;

namespace FddMimo.Simulation;

/// <summary>What must hold between the settings of the network, the users' antennas and the source.</summary>
internal static class NetworkRules
{
    /// <exception cref="InputException">A setting contradicts another, or the source would pass over it.</exception>
    public static void Check(Settings settings, IChannelSource? source)
    {
        if (source is not INetworkSource && settings.Network != new NetworkSettings())
        {
            string[] keys = ["sites", "indoor_share", "outdoor_speed_kmh", "channel_release", "reciprocity"];
            throw new InputException($"{SettingTable.Changed(settings, keys).First()}: "
                + "only the channels uma, umi and rma have this; choose one of them, or leave it out");
        }

        if (source is not IMultiAntennaSource && settings.Cell.UserAntennas > 1)
        {
            throw new InputException(
                "user_antennas: this channel's users have one antenna; use uma, umi, rma or rayleigh, or leave it out");
        }

        if (settings.Feedback.Layers > settings.Cell.UserAntennas)
        {
            throw new InputException("layers: a user with one antenna can take only one; set user_antennas to 2 or 4, or layers to 1");
        }

        if (settings.Radio.StackedElements == 1 && settings.Radio.DowntiltDeg != 0)
        {
            throw new InputException(
                "downtilt_deg: the tilt is electrical, and a port of one element has none; set stacked_elements, or the tilt to 0");
        }

        if (settings.Precoding.Scheduler == Scheduler.Fair && settings.Time.Reports == 1)
        {
            throw new InputException(
                "scheduler: fair weighs users by their past rates, and one report has no past; raise reports, or use sum-rate");
        }

        if (settings.Radio.SnrDb is not null
            && SettingTable.Changed(settings, "sites", "downlink_dbm", "uplink_dbm", "noise_dbm").FirstOrDefault() is string rival)
        {
            throw new InputException(
                $"snr_db: it takes the place of path loss, interference, powers and noise; leave out either it or {rival}");
        }
    }
}
