using FddMimo.Channels;
using FddMimo.Feedback;
using FddMimo.Precoding;

namespace FddMimo.Simulation;

/// <summary>The chain on one given drop, with all its users in their order: whole, or one end of the link at a time.</summary>
internal sealed class SingleDrop
{
    private readonly IReadOnlyList<Receiver> _users;
    private readonly Scenario _scenario;
    private readonly Cell _cell;
    private readonly bool _knowsDownlink = true;

    /// <summary>A drop given by its paths. Their phases are the downlink's; a table without them is the base station's view.</summary>
    public SingleDrop(IReadOnlyList<Receiver> users, Scheme scheme, Scenario scenario)
    {
        var source =
            new RaySource([.. users.Select(user => user with { Rays = Array.FindAll(user.Rays, ray => !ray.IsNegligible) })], null);
        _users = users;
        _scenario = scenario;
        _knowsDownlink = source.HasPhases;
        Scheme = scheme;
        Source = source;
        Settings = Resolve(scenario.Copy().Set("phases", _knowsDownlink ? "traced" : "random"), users.Count, source, scheme);
        var random = new DropRandom(scenario.Seed, 0);
        IReadOnlyList<UserChannel> channels =
            source.Build(Enumerable.Range(0, users.Count), Settings, new RadioLink(Settings), random.Derive("channel"));
        _cell = new Cell(channels, Settings, Settings.Paths, random);
    }

    /// <summary>The first realisation of downlinks that are known only as numbers.</summary>
    public SingleDrop(DownlinkSource source, Scheme scheme, Scenario scenario)
        : this(source, 0, scheme, scenario, ResolveDownlinks(source, scheme, scenario))
    {
    }

    private SingleDrop(DownlinkSource source, int realisation, Scheme scheme, Scenario scenario, Settings settings)
    {
        _users = [];
        _scenario = scenario;
        Scheme = scheme;
        Source = source;
        Settings = settings;
        var link = new RadioLink(settings);
        UserChannel[] channels = [.. Enumerable.Range(0, settings.Users).Select(user => source.Channel(realisation, user, link))];
        _cell = new Cell(channels, settings, null, new DropRandom(scenario.Seed, 0));
    }

    public Settings Settings { get; }

    public Scheme Scheme { get; }

    public IChannelSource Source { get; }

    public IReadOnlyList<UserChannel> Channels => _cell.Channels;

    /// <summary>Another realisation of the same downlinks.</summary>
    public SingleDrop Realisation(int index) => new((DownlinkSource)Source, index, Scheme, _scenario, Settings);

    /// <summary>The users' side: each user's report.</summary>
    public BitReport[] Reports()
    {
        RequireDownlink("add a phase_deg column");
        return [.. Enumerable.Range(0, _users.Count).Select(user => _cell.Report(user, Plan(user).Request))];
    }

    /// <summary>The whole chain, or with <paramref name="reports"/> (one per user) the base station's side alone.</summary>
    public PrecodeResult Precode(IReadOnlyList<BitReport>? reports, PrecoderWorkspace workspace)
    {
        UserCsi[] csi = reports is null ? _cell.Acquire(Scheme.Feedback, Settings) : [.. reports.Select(Decode)];
        if (reports is null && csi.Any(user => user.Plan is null || user.ReportBits > 0 || Scheme.Feedback is DftFeedback))
        {
            RequireDownlink("add a phase_deg column, or give the users' reports as feedback");
        }

        return PrecodeResult.Of(_cell, csi, Scheme, Settings, _scenario.Weights, workspace, _knowsDownlink, PathBits(csi));
    }

    /// <summary>Precodes on channels that are only estimates, and so have no true rates.</summary>
    /// <param name="beliefsOf">From a user and its estimate, frequencies × ports, to a belief for each frequency.</param>
    /// <param name="workspace">This thread's.</param>
    public PrecodeResult PrecodeEstimates(Func<int, Numerics.ComplexMatrix, Belief[]> beliefsOf, PrecoderWorkspace workspace)
    {
        UserCsi[] csi = [.. Channels.Select((channel, user) => new UserCsi(beliefsOf(user, channel.Downlink), null, 0))];
        return PrecodeResult.Of(_cell, csi, Scheme, Settings, _scenario.Weights, workspace, knowsDownlink: false, PathBits(csi));
    }

    /// <summary>The settings of a scenario that sweeps nothing, completed by the source if there is one.</summary>
    public static Settings OnlyPoint(Scenario scenario, IChannelSource? source) => scenario.Swept is [SettingDefinition swept, ..]
        ? throw new InputException($"{swept.Key}: only simulate can sweep a setting; give one value")
        : scenario.Grid(source)[0].Settings;

    private static Settings ResolveDownlinks(DownlinkSource source, Scheme scheme, Scenario scenario)
    {
        if (scheme.NeedsUplink)
        {
            throw new InputException($"scheme: {scheme.Csi} needs uplink paths, and a channel matrix has none; "
                + "use perfect, dft or an NR codebook, give a path table, or simulate on a response pair");
        }

        // As with a path table, users measure their pilots without noise unless an estimator is named.
        return Resolve(scenario.Copy().Set("estimator", scenario.Text("estimator") ?? "ideal"), source.Stored.Users, source, scheme);
    }

    private static Settings Resolve(Scenario scenario, int users, IChannelSource source, Scheme scheme)
    {
        if (scenario.Has("users") && scenario.Text("users") != SettingDefinition.Spell(users))
        {
            throw new InputException($"users: the input has {users}, and all of them are served; leave users out");
        }

        Settings settings = OnlyPoint(scenario.Set("users", users), source);
        scheme.Feedback?.Check(settings);

        // Without an uplink a belief has hardly any error vectors, as with one path.
        bool hasRays = source is RaySource;
        MemoryEstimate.Require(hasRays ? settings : settings with { Paths = 1 }, hasRays ? source : new SparseSource());
        return settings;
    }

    private void RequireDownlink(string remedy)
    {
        if (!_knowsDownlink)
        {
            throw new InputException($"{Scheme.Csi} needs the downlink's phases, and the path table has none; {remedy}");
        }
    }

    private FeedbackPlan Plan(int user) => Scheme.Feedback is null or DftFeedback
        ? throw new InputException(
            $"scheme: {Scheme.Csi} uses knowledge that no report carries; use a scheme such as phase or relative-phase")
        : Scheme.Feedback.Plan(_cell.Uplink(user), Settings);

    private UserCsi Decode(BitReport report, int user)
    {
        FeedbackPlan plan = Plan(user);
        try
        {
            // A report whose length is not fixed says itself how long it is.
            UserCsi? csi = (plan.ReportBits ?? report.Length) == report.Length ? _cell.Decode(plan, report) : null;
            int expected = plan.ReportBits ?? report.FurthestRead;
            return expected == report.Length ? csi! : throw new InputException($"the report has {report.Length} bits where {expected} are expected");
        }
        catch (Exception fault) when (fault is InputException or ArgumentOutOfRangeException)
        {
            string cause = fault is InputException
                ? fault.Message
                : $"the report of {report.Length} bits is too short, or is not one of {Scheme.Csi}";
            throw new InputException($"user '{_users[user].Label}': {cause}; use the same scheme, bits and paths at both ends", fault);
        }
    }

    /// <summary>Users × paths. Given paths keep their input order, untracked ones with 0; estimated paths come strongest first.</summary>
    private int[,] PathBits(UserCsi[] csi)
    {
        if (Source is DownlinkSource)
        {
            return new int[csi.Length, 0];
        }

        int polarizations = Settings.Polarizations;
        int estimated = csi.Max(user => user.Plan?.PathBits?.Length ?? 0) / polarizations;
        var bits = new int[csi.Length, Math.Max(_users.Max(user => user.Rays.Length), estimated)];
        for (int user = 0; user < csi.Length; user++)
        {
            int[] split = csi[user].Plan?.PathBits ?? [];
            int[] kept = [.. _users[user].Rays.Index().Where(ray => !ray.Item.IsNegligible).Select(ray => ray.Index)];
            int[]? tracked = Settings.Estimation.IsIdeal
                ? Array.ConvertAll(Channels[user].UplinkPaths!.Strongest(Settings.Paths), path => kept[path])
                : null;
            for (int i = 0; i < split.Length; i++)
            {
                bits[user, tracked?[i / polarizations] ?? (i / polarizations)] += split[i];
            }
        }

        return bits;
    }
}
