using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Feedback;

/// <summary>
/// The pilots that a plan asks for. Each takes one symbol at full power across the band, so every value that the user
/// receives carries noise of variance σ²/P.
/// </summary>
public sealed class DownlinkPilots
{
    private readonly Func<UserChannel, ComplexMatrix> _measure;

    // Writes the beams out for a link; null if the pilots are not beamformed.
    private readonly Func<RadioLink, IReadOnlyList<ComplexMatrix>>? _beams;

    private DownlinkPilots(
        Func<UserChannel, ComplexMatrix> measure,
        double dedicatedSymbols,
        bool soundsEveryPort,
        Func<RadioLink, IReadOnlyList<ComplexMatrix>>? beams = null)
    {
        _measure = measure;
        _beams = beams;
        DedicatedSymbols = dedicatedSymbols;
        SoundsEveryPort = soundsEveryPort;
    }

    /// <summary>No pilots. The user receives an empty matrix.</summary>
    public static DownlinkPilots None { get; } = new(_ => new ComplexMatrix(0, 0), 0, false);

    /// <summary>One symbol per port, shared by all users. The user receives its channel, frequencies × ports.</summary>
    public static DownlinkPilots PerPort { get; } = new(channel => channel.Downlink, 0, true);

    /// <summary>Symbols spent on this user alone. One that spans a share of the frequency samples counts as that share.</summary>
    internal double DedicatedSymbols { get; }

    /// <summary>Whether the cell has to send the shared per-port symbols.</summary>
    internal bool SoundsEveryPort { get; }

    /// <summary>One symbol per beam, for this user alone. The user receives one row: Σ weight · channel for each beam.</summary>
    /// <param name="beams">Each frequencies × ports. They are sent scaled to unit norm.</param>
    public static DownlinkPilots Beamformed(IReadOnlyList<ComplexMatrix> beams)
    {
        ArgumentNullException.ThrowIfNull(beams);
        return Beamformed(beams.Count, Deliver, () => [.. beams.Select(AtUnitNorm)]);

        ComplexMatrix Deliver(ComplexMatrix downlink)
        {
            var received = new ComplexMatrix(1, beams.Count);
            for (int beam = 0; beam < beams.Count; beam++)
            {
                double norm = Math.Sqrt(beams[beam].Energy());
                for (int f = 0; norm > 0 && f < downlink.Rows; f++)
                {
                    received[0, beam] += beams[beam].Row(f).Dot(downlink.Row(f)) / norm;
                }
            }

            return received;
        }
    }

    /// <summary>As the public overload, for unit-norm beams with enough structure that they need not be written out.</summary>
    /// <param name="symbols">The number of beams, times the share of the frequency samples that each spans.</param>
    /// <param name="apply">The air: from the channel to what each beam delivers. It must be linear and keep nothing.</param>
    /// <param name="weights">A quicker way to <see cref="Beams"/> than trying <paramref name="apply"/> on every entry, if any.</param>
    internal static DownlinkPilots Beamformed(
        double symbols, Func<ComplexMatrix, ComplexMatrix> apply, Func<IReadOnlyList<ComplexMatrix>>? weights = null) =>
        new(channel => apply(channel.Downlink), symbols, false, link => weights?.Invoke() ?? WeightsOf(apply, link));

    /// <summary>
    /// The paper's idealisation: the user knows the gain of each path that the base station tracks, and receives them as
    /// paths × polarisations. It is charged the symbols that real pilots would take.
    /// </summary>
    internal static DownlinkPilots PathGains(int paths, int symbols, bool full) => new(
        channel => paths == channel.DownlinkPaths!.Count
            ? channel.DownlinkPaths.Gains
            : channel.DownlinkPaths.Select(channel.UplinkPaths!.Strongest(paths)).Gains,
        full ? 0 : symbols,
        full);

    /// <summary>What the user receives, with complex normal noise of the given variance (0 for none) on every value.</summary>
    public ComplexMatrix Receive(UserChannel channel, double noiseVariance, DropRandom random)
    {
        ArgumentNullException.ThrowIfNull(channel);
        ArgumentNullException.ThrowIfNull(random);
        return random.AddNoise(_measure(channel), noiseVariance);
    }

    /// <summary>What a base station transmits: one beam for each value that the user receives, row by row.</summary>
    /// <param name="link">The link that the pilots were planned for.</param>
    /// <returns>
    /// Weights of frequencies × ports, with unit norm. The user's value is Σ weight · channel, with no conjugate. A frequency whose
    /// weights are all zero carries no pilot. The list is empty if the pilots are not beamformed, as <see cref="PerPort"/> is not.
    /// </returns>
    public IReadOnlyList<ComplexMatrix> Beams(RadioLink link)
    {
        ArgumentNullException.ThrowIfNull(link);
        return _beams?.Invoke(link) ?? [];
    }

    private static ComplexMatrix AtUnitNorm(ComplexMatrix beam)
    {
        var unit = new ComplexMatrix(beam.Rows, beam.Columns);
        double norm = Math.Sqrt(beam.Energy());
        for (int f = 0; norm > 0 && f < beam.Rows; f++)
        {
            for (int port = 0; port < beam.Columns; port++)
            {
                unit[f, port] = beam[f, port] / norm;
            }
        }

        return unit;
    }

    /// <summary>A beam's weight at one frequency and port is what it delivers from a channel that is 1 there and 0 elsewhere.</summary>
    private static ComplexMatrix[] WeightsOf(Func<ComplexMatrix, ComplexMatrix> apply, RadioLink link)
    {
        var channel = new ComplexMatrix(link.Subcarriers, link.Array.Ports);
        ComplexMatrix silence = apply(channel);
        int count = silence.Rows * silence.Columns;
        ComplexMatrix[] beams = [.. Enumerable.Range(0, count).Select(_ => new ComplexMatrix(channel.Rows, channel.Columns))];
        for (int f = 0; f < channel.Rows; f++)
        {
            for (int port = 0; port < channel.Columns; port++)
            {
                channel[f, port] = 1;
                ComplexMatrix delivered = apply(channel);
                channel[f, port] = 0;
                for (int beam = 0; beam < count; beam++)
                {
                    beams[beam][f, port] = delivered[beam / delivered.Columns, beam % delivered.Columns];
                }
            }
        }

        return beams;
    }
}
