using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Estimation.Wideband;
using FddMimo.Feedback;
using FddMimo.Feedback.Nr;
using FddMimo.Numerics;

namespace FddMimo.Simulation;

/// <summary>
/// The users of one drop at one instant, and the only place where the truth and the base station meet: it carries pilots and
/// reports between the two ends, and scores the outcome.
/// </summary>
/// <remarks>
/// Every scheme is told each user's mean interference I, as CQI would tell it. That is done by scaling the user's channel by
/// √(σ² / (σ² + I)) for all that a scheme sees, so that pilots and precoders meet one noise level, σ², as in an isolated cell.
/// </remarks>
internal sealed class Cell
{
    private readonly DropRandom _random;
    private readonly EstimationSettings _estimation;
    private readonly int? _mostPaths;
    private readonly Cell _start;
    private readonly UplinkEstimate?[] _uplinks;
    private readonly UserChannel?[] _seen;
    private double? _capturedEnergy;
    private ComplexMatrix?[]? _perPort;
    private Dictionary<int, Cell>? _asLayers;
    private Dictionary<Subbands, ComplexMatrix[][]>? _eigenvectors;

    /// <summary>The cell at the start of a drop.</summary>
    /// <param name="channels">The truth, as its source gave it.</param>
    /// <param name="settings">Decides the link and how the uplink is estimated.</param>
    /// <param name="mostPaths">The most paths that the base station tracks.</param>
    /// <param name="random">The drop's root stream.</param>
    public Cell(IReadOnlyList<UserChannel> channels, Settings settings, int? mostPaths, DropRandom random)
    {
        Link = new RadioLink(settings);
        if (channels.Count != settings.Users || !channels.All(HasLinkShape))
        {
            throw new InvalidOperationException(
                $"The channel source must give {settings.Users} users, each {Link.Subcarriers} frequencies × {Link.Array.Ports} ports.");
        }

        Channels = ChannelEdits.Apply(channels, settings, Link, random);
        _estimation = settings.Estimation;
        _mostPaths = mostPaths;
        _random = random;
        _start = this;
        _uplinks = new UplinkEstimate?[channels.Count];
        _seen = new UserChannel?[channels.Count];
    }

    private Cell(Cell start, IReadOnlyList<UserChannel> channels, DropRandom random)
    {
        Channels = channels;
        Link = start.Link;
        _estimation = start._estimation;
        _mostPaths = start._mostPaths;
        _random = random;
        _start = start;
        _uplinks = new UplinkEstimate?[channels.Count];
        _seen = new UserChannel?[channels.Count];
    }

    public IReadOnlyList<UserChannel> Channels { get; }

    public RadioLink Link { get; }

    /// <summary>The users' mean share of downlink energy in the span of their estimated paths; NaN if no scheme has used such paths.</summary>
    public double CapturedEnergy => _uplinks[0] is { PathsWereUsed: true } first && MissedEnergy.Matters(first)
        ? _capturedEnergy ??= Enumerable.Range(0, Channels.Count).Average(user => MissedEnergy.CapturedShare(Uplink(user), Seen(user).Downlink))
        : double.NaN;

    private bool IsStart => _start == this;

    /// <summary>Each user's wideband combiners, which it keeps from the start of the drop.</summary>
    private ComplexMatrix[] Combiners => field ??= IsStart ? [.. Channels.Select(Eigenchannels.WidebandCombiners)] : _start.Combiners;

    /// <summary>One drop of a source. The sparse channel's <c>paths</c> is the truth, which the base station is not told.</summary>
    public static Cell Draw(IChannelSource source, Settings settings, long seed, long drop)
    {
        var random = new DropRandom(seed, drop);
        IReadOnlyList<UserChannel> channels = source.Draw(settings, new RadioLink(settings), random.Derive("channel"));
        return new Cell(channels, settings, source is SparseSource ? null : settings.Paths, random);
    }

    /// <summary>The layout of the drop that <see cref="Draw"/> gives.</summary>
    public static NetworkMap Map(INetworkSource source, Settings settings, long seed, long drop) =>
        source.Map(settings, new RadioLink(settings), new DropRandom(seed, drop).Derive("channel"));

    /// <summary>Whole nanoseconds, by which instants are told apart.</summary>
    public static long Tick(double timeS) => (long)Math.Round(timeS * 1e9);

    /// <summary>The same users at a time after the start of the drop, with noise and oscillator phases of its own.</summary>
    public Cell At(double timeS) => Tick(timeS) == 0
        ? _start
        : new Cell(_start, [.. _start.Channels.Select(channel => channel.At(timeS))], _start._random.Derive($"at {Tick(timeS)}"));

    /// <summary>This instant with every layer as a user that has one antenna, each user's layers side by side.</summary>
    public Cell AsLayers(int layers)
    {
        _asLayers ??= [];
        if (!_asLayers.TryGetValue(layers, out Cell? cell))
        {
            UserChannel[] combined = [.. Enumerable.Range(0, Channels.Count * layers)
                .Select(index => Eigenchannels.Combined(Channels[index / layers], Combiners[index / layers], index % layers))];
            cell = new Cell(_start, combined, _random.Derive("layers"));
            _asLayers[layers] = cell;
        }

        return cell;
    }

    /// <summary>A user's true channel on the scale of the beliefs.</summary>
    public UserChannel Seen(int user) => _seen[user] ??= Channels[user].Interference is null
        ? Channels[user]
        : UserChannel.Of([.. Channels[user].Antennas.Select(antenna => ChannelEdits.Scaled(antenna, Link, Math.Sqrt(Gain(user))))], null, null);

    /// <summary>For each user and each of two layers, subbands × ports: the true √λ vᴴ, on the scale of the beliefs.</summary>
    public ComplexMatrix[][] Eigenvectors(Subbands subbands)
    {
        _eigenvectors ??= [];
        if (!_eigenvectors.TryGetValue(subbands, out ComplexMatrix[][]? all))
        {
            all = [.. Enumerable.Range(0, Channels.Count).Select(user => Eigenchannels.PerSubband(Seen(user), subbands, Limits.Layers))];
            _eigenvectors[subbands] = all;
        }

        return all;
    }

    /// <summary>A user's sounding at this instant, as the base station receives it. Each antenna sounds in turn, at full power.</summary>
    public UplinkEstimate Uplink(int user)
    {
        if (_uplinks[user] is UplinkEstimate known)
        {
            return known;
        }

        Complex? oscillator = Oscillator("uplink oscillator", user);
        var antennas = new UplinkEstimate[Channels[user].AntennaCount];
        for (int index = 0; index < antennas.Length; index++)
        {
            DropRandom noise = Noise("uplink noise", user, index);
            antennas[index] = PathEstimators.Sound(Seen(user).Antenna(index), Link, _estimation, _mostPaths, noise, oscillator, Gain(user));
        }

        antennas[0].Antennas = antennas;
        antennas[0].SharedRandom = _random.Derive("shared", user);
        return _uplinks[user] = antennas[0];
    }

    /// <summary>The pilots on their way to a user, and the report that it makes of them.</summary>
    public BitReport Report(int user, ReportRequest request)
    {
        if (request.Pilots != DownlinkPilots.PerPort || _estimation.IsIdeal)
        {
            return request.Encode(Received(user, request.Pilots));
        }

        // Every scheme meets the same noise on these, so it is drawn once. An encoder may write to its copy.
        _perPort ??= new ComplexMatrix?[Channels.Count];
        return request.Encode((_perPort[user] ??= Received(user, request.Pilots)).Clone());
    }

    /// <summary>Whether the report that a user makes at this instant fails to arrive. Every scheme loses the same reports.</summary>
    public bool Loses(int user, double probability) => probability > 0 && _random.Derive("loss", user).Uniform() < probability;

    /// <summary>The truth, handed over as beliefs: an entry for each layer.</summary>
    public UserCsi[] Exact(Settings settings) => [.. Enumerable.Range(0, Channels.Count)
        .SelectMany(user => Channels[user].AntennaCount == 1
            ? [Seen(user).Downlink]
            : Eigenchannels.Exact(Seen(user), settings.Feedback.Layers, settings.Precoding.Subcarriers))
        .Select(response => new UserCsi(Belief.PerFrequency(response), null, 0))];

    /// <summary>Runs the three steps of a scheme for every user, each with one antenna; with no scheme, hands over the truth.</summary>
    public UserCsi[] Acquire(IFeedbackScheme? scheme, Settings settings) => scheme is null
        ? Exact(settings)
        : [.. Enumerable.Range(0, Channels.Count).Select(user =>
        {
            FeedbackPlan plan = scheme.Plan(Uplink(user), settings);
            return Decode(plan, Report(user, plan.Request));
        })];

    public UserCsi Decode(FeedbackPlan plan, BitReport report) => new(Checked(plan.Decode(report), 1), plan, report.Length);

    /// <summary>A scheme's beliefs, if they have the link's shape.</summary>
    public IReadOnlyList<Belief> Checked(IReadOnlyList<Belief> beliefs, int layers) =>
        beliefs.Count == layers * Link.Subcarriers && beliefs.All(belief => belief.Ports == Link.Array.Ports)
            ? beliefs
            : throw new InvalidOperationException(
                $"A feedback scheme must give {layers * Link.Subcarriers} beliefs, one per frequency, of {Link.Array.Ports} ports each.");

    /// <summary>Each layer's log2(1 + SINR) on the true channel at one frequency.</summary>
    public double[] Rates(int frequency, ComplexMatrix precoder) => MmseReceiver.Rates(Channels, frequency, precoder, Link.DownlinkNoise);

    /// <summary>What a user measures, with its antennas' values stacked by rows.</summary>
    private ComplexMatrix Received(int user, DownlinkPilots pilots)
    {
        double noise = _estimation.IsIdeal ? 0 : Link.DownlinkNoise;
        var antennas = new ComplexMatrix[Channels[user].AntennaCount];
        for (int index = 0; index < antennas.Length; index++)
        {
            // Without noise nothing is drawn, so no stream need be derived.
            DropRandom stream = noise > 0 ? Noise("downlink noise", user, index) : _random;
            antennas[index] = pilots.Receive(Seen(user).Antenna(index), noise, stream);
        }

        ComplexMatrix received = antennas.Length == 1 ? antennas[0] : Semidefinite.Stack(antennas);
        return Oscillator("downlink oscillator", user) is Complex phasor ? received.Times(phasor) : received;
    }

    /// <summary>σ² / (σ² + I).</summary>
    private double Gain(int user) => Link.DownlinkNoise / (Link.DownlinkNoise + (Channels[user].Interference?.MeanPower ?? 0));

    private bool HasLinkShape(UserChannel channel)
    {
        bool Fits(ComplexMatrix response) => response.Rows == Link.Subcarriers && response.Columns == Link.Array.Ports;
        return Fits(channel.Downlink) && (channel.UplinkPaths is not null || !channel.HasUplink || Fits(channel.Uplink));
    }

    private DropRandom Noise(string band, int user, int antenna) =>
        antenna == 0 ? _random.Derive(band, user) : _random.Derive(band, user).Derive("antenna", antenna);

    /// <summary>The phase of a user's oscillator. At the start of a drop it is part of the channel's own unknown phases.</summary>
    private Complex? Oscillator(string band, int user) => IsStart ? null : _random.Derive(band, user).Phasor();
}
