using FddMimo.Numerics;

namespace FddMimo.Channels;

/// <summary>
/// The textbook channel: every coefficient is complex normal with variance 1, independently over users, antennas, ports, frequency
/// samples and the two bands. It has no path loss. A moving user's coefficients follow Clarke's model, with autocorrelation J0(2π v t / λ).
/// </summary>
internal sealed class RayleighSource : IChannelSource, IMultiAntennaSource
{
    /// <summary>Plane waves that reach a moving user. Their weights are normal, so the coefficients are too, at every time.</summary>
    public const int Waves = 16;

    private const double DefaultSnrDb = 10;

    public Settings Resolve(Settings requested, IReadOnlySet<string> given)
    {
        if (requested.Propagation.Phases == PhaseSource.Traced)
        {
            throw new InputException("phases: the rayleigh channel has no traced phases; use random");
        }

        bool hasPowers = given.Overlaps(["downlink_dbm", "uplink_dbm", "noise_dbm"]);
        return hasPowers ? requested : requested with { Radio = requested.Radio with { SnrDb = requested.Radio.SnrDb ?? DefaultSnrDb } };
    }

    public IReadOnlyList<UserChannel> Draw(Settings settings, RadioLink link, DropRandom random) =>
        [.. Enumerable.Range(0, settings.Users).Select(user => DrawUser(settings, link, random.Derive("fading", user)))];

    private static UserChannel DrawUser(Settings settings, RadioLink link, DropRandom random)
    {
        RayMotion? motion = settings.SpeedKmh > 0
            ? RayMotion.Draw(settings, Enumerable.Repeat((double.NaN, double.NaN), Waves), random.Derive("motion"))
            : null;
        (Fading Uplink, Fading Downlink)[] antennas = [.. Enumerable.Range(0, settings.Cell.UserAntennas).Select(antenna => (
            new Fading(link, link.UplinkHz, motion, random.Derive("uplink", antenna)),
            new Fading(link, link.DownlinkHz, motion, random.Derive("downlink", antenna))))];
        return At(0);

        UserChannel At(double timeS) => UserChannel.Of(
            [.. antennas.Select(antenna => UserChannel.Deferred(() => antenna.Uplink.At(timeS), () => antenna.Downlink.At(timeS)))],
            null,
            motion is null ? null : At,
            hasUnitMeanGain: true);
    }

    /// <summary>
    /// One band of one antenna: H(t) = Σ G_m exp(j φ_m(t)) over the waves. Given Σ G_m = H(0), the weights are
    /// G_m = Z_m + (H(0) - Σ Z) / M for independent Z, so the channel at time 0 does not depend on the speed.
    /// </summary>
    private sealed class Fading(RadioLink link, double carrierHz, RayMotion? motion, DropRandom random)
    {
        private ComplexMatrix Start => field ??= Normal(1, random.Derive("start"));

        private ComplexMatrix[] Weights => field ??= DrawWeights();

        public ComplexMatrix At(double timeS)
        {
            if (timeS == 0)
            {
                return Start;
            }

            var ones = new ComplexMatrix(Waves, 1);
            for (int wave = 0; wave < Waves; wave++)
            {
                ones[wave, 0] = 1;
            }

            ComplexMatrix phasors = motion!.Turn(ones, carrierHz, timeS);
            return MatrixSums.Of(Weights, wave => phasors[wave, 0]);
        }

        private ComplexMatrix[] DrawWeights()
        {
            ComplexMatrix[] free = [.. Enumerable.Range(0, Waves).Select(wave => Normal(1.0 / Waves, random.Derive("wave", wave)))];
            ComplexMatrix correction = MatrixSums.Of([Start, .. free], term => (term == 0 ? 1.0 : -1.0) / Waves);
            return [.. free.Select(weight => MatrixSums.Of([weight, correction], _ => 1))];
        }

        private ComplexMatrix Normal(double variance, DropRandom stream) =>
            stream.AddNoise(new ComplexMatrix(link.Subcarriers, link.Array.Ports), variance);
    }
}
