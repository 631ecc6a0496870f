using FddMimo.Channels;
using FddMimo.Feedback;
using FddMimo.Feedback.Tracking;

namespace FddMimo.Simulation;

/// <summary>
/// One kind of CSI through one drop: the trackers, and the exchange of pilots and reports that feeds them. There is a tracker for
/// each user. If users have several antennas and the scheme is made for one, there is a tracker for each layer, with its share of the bits.
/// </summary>
internal sealed class FeedbackLoop
{
    private readonly Scheme _scheme;
    private readonly Settings _settings;
    private readonly Action? _userDone;
    private readonly bool _tracksLayers;
    private readonly int _trackersPerUser;
    private readonly IChannelTracker?[] _trackers;
    private readonly (ReportRequest Request, int Bits)[] _latest;

    /// <param name="scheme">Its precoder plays no part.</param>
    /// <param name="settings">The grid point.</param>
    /// <param name="userDone">Called after each user's part of an exchange.</param>
    public FeedbackLoop(Scheme scheme, Settings settings, Action? userDone = null)
    {
        _scheme = scheme;
        _settings = settings;
        _userDone = userDone;
        _tracksLayers = settings.Cell.UserAntennas > 1 && (scheme.Feedback as IServesLayers)?.ServesLayers(settings) != true;
        _trackersPerUser = _tracksLayers ? Layers : 1;
        _trackers = new IChannelTracker?[settings.Users * _trackersPerUser];
        _latest = new (ReportRequest, int)[_trackers.Length];
    }

    private int Layers => _settings.Feedback.Layers;

    /// <summary>The scheme, if each user has several trackers and the scheme joins them.</summary>
    private ITracksLayers? Joiner => _trackersPerUser > 1 ? _scheme.Feedback as ITracksLayers : null;

    /// <summary>When the precoder of the timeline's present report is used.</summary>
    public double UseTimeS(Timeline timeline) => timeline.TimeS + (_settings.FeedbackDelayMs / 1000);

    /// <summary>The present report: the base station hears the new soundings and sends pilots, and each user answers.</summary>
    /// <param name="timeline">At that report.</param>
    /// <param name="isServed">False if no beliefs will be asked for. A scheme without memory can then skip the report.</param>
    public void Exchange(Timeline timeline, bool isServed = true)
    {
        bool asks = isServed || _scheme.Feedback is ITrackingScheme || _settings.Feedback.ReportLoss > 0;
        for (int user = 0; user < _settings.Users; user++)
        {
            for (int index = user * _trackersPerUser; _scheme.Feedback is not null && index < (user + 1) * _trackersPerUser; index++)
            {
                Hear(timeline, index);
                if (asks)
                {
                    Ask(timeline, index, user);
                }
            }

            _userDone?.Invoke();
        }
    }

    /// <summary>What the base station believes, after the present exchange, of the channels at the time of use: an entry for each layer.</summary>
    public UserCsi[] Beliefs(Timeline timeline)
    {
        double useS = UseTimeS(timeline);
        if (_scheme.Feedback is null)
        {
            return timeline.At(_scheme.IsPerfect ? useS : timeline.TimeS).Exact(_settings);
        }

        Cell measured = timeline.At(timeline.TimeS);
        int layers = Layers / _trackersPerUser;
        var csi = new UserCsi[_trackers.Length * layers];
        for (int index = 0; index < _trackers.Length; index++)
        {
            IReadOnlyList<Belief> beliefs = measured.Checked(_trackers[index]!.Beliefs(useS), layers);
            for (int layer = 0; layer < layers; layer++)
            {
                // A report that covers several layers is charged to the first.
                IReadOnlyList<Belief> own = layers == 1 ? beliefs : [.. beliefs.Skip(layer * _settings.Subcarriers).Take(_settings.Subcarriers)];
                csi[(index * layers) + layer] = layer > 0
                    ? new UserCsi(own, null, 0)
                    : new UserCsi(own, null, _latest[index].Bits) { Request = _latest[index].Request };
            }
        }

        return Joiner is ITracksLayers joiner ? [.. csi.Chunk(Layers).SelectMany(user => Joined(joiner, user))] : csi;
    }

    /// <summary>One user's layers, each made from all of its trackers. The costs stay as they are.</summary>
    private IEnumerable<UserCsi> Joined(ITracksLayers joiner, UserCsi[] tracked)
    {
        IReadOnlyList<Belief>[] layers = joiner.Join([.. tracked.Select(layer => layer.Beliefs)], _settings);
        return tracked.Zip(layers, (layer, beliefs) => layer with { Beliefs = beliefs });
    }

    /// <summary>The cell as the trackers meet it.</summary>
    private Cell Met(Cell cell) => _tracksLayers ? cell.AsLayers(Layers) : cell;

    private void Hear(Timeline timeline, int index)
    {
        IChannelTracker tracker = _trackers[index] ??= Start(timeline, index);
        foreach ((double timeS, Cell sounded) in timeline.Soundings)
        {
            tracker.Hear(Met(sounded).Uplink(index), timeS);
        }
    }

    private void Ask(Timeline timeline, int index, int user)
    {
        Cell measured = timeline.At(timeline.TimeS);
        ReportRequest request = _trackers[index]!.Request(timeline.TimeS);
        BitReport report = Met(measured).Report(index, request);
        _latest[index] = (request, report.Length);

        // A report of no bits is not sent, and so cannot be lost.
        if (report.Length == 0 || !measured.Loses(user, _settings.Feedback.ReportLoss))
        {
            _trackers[index]!.Receive(report);
        }
    }

    private IChannelTracker Start(Timeline timeline, int index)
    {
        RadioLink link = timeline.At(timeline.TimeS).Link;
        (int user, int layer) = Math.DivRem(index, _trackersPerUser);
        Settings settings = _tracksLayers ? OfLayer(layer) : _settings;
        if (Joiner is ITracksLayers joiner)
        {
            return joiner.StartLayer(link, settings, layer);
        }

        return _scheme.Feedback switch
        {
            ISharesUserState sharing => sharing.Start(link, settings, timeline.UserState(user)),
            ITrackingScheme tracking => tracking.Start(link, settings),
            _ => new MemorylessTracker(_scheme.Feedback!, settings),
        };
    }

    /// <summary>The settings of a layer that acts as a user with one antenna. The first layer gets an odd bit.</summary>
    private Settings OfLayer(int layer) => _settings with
    {
        Bits = (_settings.Bits + Layers - 1 - layer) / Layers,
        Cell = _settings.Cell with { UserAntennas = 1 },
        Feedback = _settings.Feedback with { Layers = 1 },
    };
}
