using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Channels;

/// <summary>What the settings do to the channels of any source: motion, <c>snr_db</c> and calibration errors.</summary>
internal static class ChannelEdits
{
    /// <summary>A drop's channels as the settings ask for them.</summary>
    /// <param name="channels">As the source gave them.</param>
    /// <param name="settings">The grid point.</param>
    /// <param name="link">The array and the bands.</param>
    /// <param name="random">The drop's root stream.</param>
    public static IReadOnlyList<UserChannel> Apply(
        IReadOnlyList<UserChannel> channels, Settings settings, RadioLink link, DropRandom random)
    {
        if (settings.SpeedKmh > 0)
        {
            channels = [.. channels.Select((channel, user) => InMotion(channel, settings, link, random.Derive("motion", user)))];
        }

        if (settings.Radio.SnrDb is not null)
        {
            channels = [.. channels.Select(channel => WithUnitGain(channel, link))];
        }

        if (settings.Cell.HasCalibrationErrors)
        {
            Complex[] errors = CalibrationErrors(settings.Cell, link.Array.Ports, random.Derive("calibration"));
            channels = [.. channels.Select(channel => EachAntenna(channel, antenna => Miscalibrated(antenna, errors)))];
        }

        return channels;
    }

    /// <summary>One antenna's channel times a factor, in both bands. Its paths stay known.</summary>
    public static UserChannel Scaled(UserChannel antenna, RadioLink link, double factor)
    {
        if (antenna is { UplinkPaths: PathSet uplink, DownlinkPaths: PathSet downlink })
        {
            double[] powers = [.. uplink.Powers.Select(power => power * factor * factor)];
            var scaled = new PathSet(uplink.Geometry, uplink.Gains.Times(factor)) { Powers = powers };
            return new UserChannel(link, scaled, downlink.Gains.Times(factor));
        }

        return antenna.HasUplink
            ? UserChannel.Deferred(() => antenna.Uplink.Times(factor), () => antenna.Downlink.Times(factor))
            : UserChannel.DownlinkOnly(antenna.Downlink.Times(factor));
    }

    /// <summary>Moves a user whose source did not.</summary>
    private static UserChannel InMotion(UserChannel channel, Settings settings, RadioLink link, DropRandom random)
    {
        if (channel.Later is not null)
        {
            return channel;
        }

        PathSet paths = channel.UplinkPaths ?? throw new InputException(
            "speed_kmh: this channel source gives responses of one instant, which cannot move; leave speed_kmh out");
        return channel.Moving(link, RayMotion.Draw(settings, Enumerable.Repeat((double.NaN, double.NaN), paths.Count), random));
    }

    /// <summary>Scales both bands, at all times, so that the downlink at the start has a mean gain of 1 over all its entries.</summary>
    private static UserChannel WithUnitGain(UserChannel channel, RadioLink link)
    {
        double gain = channel.Antennas.Average(antenna => antenna.Downlink.Energy() / (antenna.Downlink.Rows * antenna.Downlink.Columns));
        return channel.HasUnitMeanGain || gain == 0 ? channel : EachAntenna(channel, antenna => Scaled(antenna, link, 1 / Math.Sqrt(gain)));
    }

    /// <summary>For each port, 10^(a / 20) exp(j φ), with a in dB and φ normal.</summary>
    private static Complex[] CalibrationErrors(CellSettings settings, int ports, DropRandom random)
    {
        var errors = new Complex[ports];
        for (int port = 0; port < ports; port++)
        {
            double amplitude = Math.Sqrt(Scalars.PowerFromDb(settings.CalibrationDb * random.Normal()));
            errors[port] = amplitude * Scalars.Phasor(double.DegreesToRadians(settings.CalibrationDeg) * random.Normal());
        }

        return errors;
    }

    /// <summary>The receive chains carry the whole error, so the downlink is as it was. The uplink is no sum of known paths.</summary>
    private static UserChannel Miscalibrated(UserChannel antenna, Complex[] errors)
    {
        return antenna.HasUplink ? UserChannel.Deferred(Uplink, () => antenna.Downlink) : antenna;

        ComplexMatrix Uplink()
        {
            ComplexMatrix response = antenna.Uplink.Clone();
            for (int f = 0; f < response.Rows; f++)
            {
                for (int port = 0; port < response.Columns; port++)
                {
                    response[f, port] *= errors[port];
                }
            }

            return response;
        }
    }

    /// <summary>A user with an edit made to each antenna's channel, at every time.</summary>
    private static UserChannel EachAntenna(UserChannel channel, Func<UserChannel, UserChannel> edit) => UserChannel.Of(
        [.. channel.Antennas.Select(edit)],
        channel.Interference,
        channel.Later is null ? null : timeS => EachAntenna(channel.Later(timeS), edit));
}
