using FddMimo.Channels;

namespace FddMimo.Simulation;

/// <summary>A Monte Carlo comparison of schemes on a grid of settings. All schemes and grid points see the same drops, as far as the settings allow.</summary>
public sealed class Simulator
{
    // Enough users for a median and a range, and few enough to cost nothing beside the run.
    private const int SurveyedUsers = 64;

    private readonly Lazy<ChannelSurvey[]> _surveys;
    private long _stepsUnderWay;

    /// <summary>Resolves and checks a scenario. Later changes to the scenario do not affect this simulator.</summary>
    /// <param name="scenario">The settings.</param>
    /// <param name="catalog">What the scenario's names mean; null for the built-in ones.</param>
    /// <exception cref="InputException">A name is unknown, or the settings contradict each other or the limits.</exception>
    public Simulator(Scenario scenario, Catalog? catalog = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        catalog ??= new Catalog();
        Scenario = Presets.Apply(scenario);
        Source = catalog.Channel(Scenario.Channel);
        Grid = Scenario.Grid(Source);
        Schemes = Scenario.Has("schemes")
            ? [.. Scenario.Values("schemes").Select(name => catalog.Scheme(name))]
            : [.. DefaultSchemes().Split(',').Select(name => catalog.Scheme(name)).Where(scheme => Refusal(scheme) is null)];
        if (Schemes.Count > Limits.Schemes || Schemes.DistinctBy(scheme => scheme.Name).Count() < Schemes.Count)
        {
            throw new InputException($"schemes: list each scheme once, and at most {Limits.Schemes}");
        }

        if (Schemes.Select(Refusal).OfType<InputException>().FirstOrDefault() is InputException refusal)
        {
            throw refusal;
        }

        Plan = new DropPlan(Grid, Schemes);
        _surveys = new(Survey);
    }

    internal Scenario Scenario { get; }

    internal IReadOnlyList<Scheme> Schemes { get; }

    internal IChannelSource Source { get; }

    internal IReadOnlyList<GridPoint> Grid { get; }

    /// <summary>What is known before any drop to make the results easy to misread.</summary>
    internal IReadOnlyList<string> Warnings => field ??=
    [
        .. Grid.SelectMany(point => SettingWarnings.Of(point.Settings, Source)).Distinct(),
        .. SettingWarnings.OfTime([.. Grid.Select(point => point.Settings)], Source),
        .. Schemes.SelectMany(scheme => Grid.SelectMany(point => SettingWarnings.Of(scheme, point.Settings, Source))).Distinct(),
        .. ChannelSurvey.Warnings(_surveys.Value),
    ];

    /// <summary>The users, the array and the SNRs of the first drops, in a line.</summary>
    internal string Statement =>
        ChannelSurvey.Statement(_surveys.Value)
        + (SurveyedDrops < Scenario.Drops ? $" in the first {(SurveyedDrops == 1 ? "drop" : $"{SurveyedDrops} drops")}" : "")
        + (Source is INetworkSource ? $"; TR 38.901 tables of Release {string.Join(" and ", Grid.Select(point => point.Settings.Network.Release).Distinct())}" : "");

    internal DropPlan Plan { get; }

    /// <summary>The drops that have been begun and not yet delivered, each counted by the share of it that is done.</summary>
    internal double DropsUnderWay => (double)Interlocked.Read(ref _stepsUnderWay) / Plan.Steps;

    internal int Threads => Scenario.Threads ?? Environment.ProcessorCount;

    private int SurveyedDrops => Math.Clamp(SurveyedUsers / Plan.Cells.Sum(cell => cell.Settings.Users), 1, Scenario.Drops);

    /// <summary>Runs the drops on the scenario's threads. The results do not depend on their number.</summary>
    /// <param name="progress">Told the number of finished drops after each.</param>
    /// <param name="cancellation">Stops the run with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The job does not fit this machine's memory.</exception>
    public SimulationResult Run(IProgress<int>? progress = null, CancellationToken cancellation = default) =>
        Summarize(progress, null, cancellation).Result();

    /// <summary>Sums the drops, and adds each to <paramref name="kept"/> if there is such a list.</summary>
    internal Summary Summarize(IProgress<int>? progress, List<DropResult>? kept, CancellationToken cancellation)
    {
        RequireMemory();
        var summary = new Summary(this);
        foreach (DropResult drop in Compute(Enumerable.Range(0, Scenario.Drops), cancellation))
        {
            summary.Add(drop);
            kept?.Add(drop);
            progress?.Report(summary.Drops);
            if (summary.IsComplete)
            {
                break;
            }
        }

        return summary;
    }

    internal void RequireMemory() => MemoryEstimate.Require(Plan, Source, Math.Min(Threads, Scenario.Drops));

    /// <summary>The given drops, in the given order.</summary>
    internal IEnumerable<DropResult> Compute(IEnumerable<int> drops, CancellationToken cancellation)
    {
        _stepsUnderWay = 0;
        foreach (DropResult drop in OrderedWorkers.Map(drops, Math.Min(Threads, Scenario.Drops), () => Worker(cancellation), cancellation))
        {
            Interlocked.Add(ref _stepsUnderWay, -Plan.Steps);
            yield return drop;
        }
    }

    /// <summary>
    /// Every key that has a value, as it was resolved: a scenario that gives the same results. A key that follows from
    /// a swept one is left out, as is <c>threads</c>, which belongs to the machine.
    /// </summary>
    internal IEnumerable<(SettingDefinition Setting, string[] Values)> Resolved() =>
        SettingTable.All.Select(setting => (Setting: setting, Values: Resolve(setting))).Where(entry => entry.Values.Length > 0);

    /// <summary>One thread's way to compute a drop. It shares its count of steps once a clock tick, as cores contend for it.</summary>
    private Func<int, DropResult> Worker(CancellationToken cancellation)
    {
        long unshared = 0;
        long lastShared = 0;
        var runner = new DropRunner(this, () =>
        {
            cancellation.ThrowIfCancellationRequested();
            unshared++;
            if (Environment.TickCount64 != lastShared)
            {
                Share();
            }
        });
        return drop =>
        {
            DropResult result = runner.Run(drop);
            Share();
            return result;
        };

        void Share()
        {
            Interlocked.Add(ref _stepsUnderWay, unshared);
            unshared = 0;
            lastShared = Environment.TickCount64;
        }
    }

    private string DefaultSchemes()
    {
        bool linear = Grid.All(point => new RadioLink(point.Settings).IsLinearNarrowband);
        bool tracks = Grid.Any(point => point.Settings.Time.Reports > 1);
        return (Source, linear, tracks) switch
        {
            (RayleighSource, _, _) => SettingTable.DefaultRayleighSchemes,
            (_, true, false) => SettingTable.DefaultSchemes,
            (_, true, true) => SettingTable.DefaultTrackedSchemes,
            (_, false, false) => DefaultWidebandSchemes(),
            (_, false, true) => SettingTable.DefaultTrackedWidebandSchemes,
        };
    }

    /// <summary>Release 1.0 had no etype2 above 32 ports. It is left out there, so that a campaign of that release still resumes.</summary>
    private string DefaultWidebandSchemes() => Grid.Any(point => point.Settings.Antennas > 32)
        ? SettingTable.DefaultWidebandSchemes.Replace("etype2+robust,", "", StringComparison.Ordinal)
        : SettingTable.DefaultWidebandSchemes;

    private ChannelSurvey[] Survey() => [.. Plan.Cells.Select(cell => new ChannelSurvey(cell.Settings).Add(
        Enumerable.Range(0, SurveyedDrops).SelectMany(drop => Cell.Draw(Source, cell.Settings, Scenario.Seed, drop).Channels)))];

    /// <summary>Why a scheme cannot run on the whole grid; null if it can.</summary>
    private InputException? Refusal(Scheme scheme)
    {
        if (scheme.NeedsUplink && Source is IStoredChannels { HasUplink: false })
        {
            return new InputException(
                $"schemes: {scheme.Csi} needs an uplink, and the channel file has none; use perfect, dft or an NR codebook, or give a response pair");
        }

        try
        {
            foreach (GridPoint point in Grid)
            {
                scheme.Feedback?.Check(point.Settings);
            }

            return null;
        }
        catch (InputException refusal)
        {
            return refusal;
        }
    }

    private string[] Resolve(SettingDefinition setting) => setting.Key switch
    {
        "format" => [SettingDefinition.Spell(SettingTable.Format)],
        "seed" => [SettingDefinition.Spell(Scenario.Seed)],
        "drops" => [SettingDefinition.Spell(Scenario.Drops)],
        "schemes" => [.. Schemes.Select(scheme => scheme.Name)],
        "channel" => [Scenario.Channel],
        "threads" => [],
        "bits" when Scenario.Has("bits_per_path") => [],
        "bits_per_path" or "precision" when !Scenario.Has(setting.Key) => [],

        // Powers that are stated would change what "off" means in a sweep of snr_db on the rayleigh channel.
        "downlink_dbm" or "uplink_dbm" or "noise_dbm" when Scenario.Values("snr_db").Length > 1 && !Scenario.Has(setting.Key) => [],
        _ when setting.Read is null || Scenario.Values(setting.Key).Length > 1 => Scenario.Values(setting.Key),
        _ => Grid.Select(point => setting.Read(point.Settings)).Distinct().ToArray() is [string shared] ? [shared] : [],
    };
}
