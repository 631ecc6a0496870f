using FddMimo.Channels;
using FddMimo.Simulation;

namespace FddMimo.Formats;

/// <summary>A file or folder of channels, recognised by its content.</summary>
internal sealed class ChannelFile
{
    private static readonly string[] TableConventions =
    [
        "angle_deg is the azimuth from broadside at the base station; zenith_deg is 90 where absent",
        "gain_db is 20 log10 of the path's amplitude",
        "phase_deg is the downlink phase at element 0 and already holds the carrier term",
    ];

    private ChannelFile(IChannelSource source, string origin, IReadOnlyList<string> files)
    {
        Source = source;
        Origin = origin;
        Files = files;
    }

    /// <summary>A <see cref="RaySource"/>, a <see cref="ResponsePairSource"/> or a <see cref="DownlinkSource"/>.</summary>
    public IChannelSource Source { get; }

    /// <summary>What the file was taken for, in a line: its kind or its axes, and which of its base stations.</summary>
    public string Origin { get; }

    /// <summary>The name of the one chosen; null where the file names none.</summary>
    public string? BaseStation { get; private init; }

    /// <summary>Every file whose content decides the channels, in a fixed order.</summary>
    public IReadOnlyList<string> Files { get; }

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>Reads the channels of one base station, by default the file's first.</summary>
    public static ChannelFile Open(string path, string? baseStation) => Open(Naming(baseStation), path);

    /// <summary>Reads the channels that a scenario's <c>base_station</c>, <c>variable</c>, <c>axes</c> and <c>delays</c> pick.</summary>
    public static ChannelFile Open(Scenario scenario, string path)
    {
        var choice = ArrayChoice.Of(scenario);
        if (ReadScene(path, scenario.Text("base_station"), choice) is RayScene scene)
        {
            string origin = string.Join(", ", new[] { scene.Format, scene.Dialect }.OfType<string>())
                + (scene.IsUplink ? " traced in the uplink direction" : "")
                + Choice(scene.BaseStation, scene.BaseStations);
            return new ChannelFile(new RaySource(scene.Covered, scene.CarrierHz), origin, scene.Files)
            {
                BaseStation = scene.BaseStation,
                Warnings = scene.Warnings,
            };
        }

        return Of(ArrayFile.Open(path, realText: true), scenario, [path]);
    }

    /// <summary>The channels among arrays that came from <paramref name="files"/>, or from none.</summary>
    public static ChannelFile Of(ArrayFile file, Scenario scenario, string[] files)
    {
        if (IsPair(file, scenario))
        {
            ResponsePairSource pair = ResponsePairFile.Read(file);
            return new ChannelFile(pair, Describe(pair), files);
        }

        var matrix = ChannelMatrixFile.Read(file, ArrayChoice.Of(scenario), scenario);
        return new ChannelFile(matrix.Source, $"downlink only, {matrix.Origin}", files)
        {
            BaseStation = matrix.BaseStation,
            Warnings = matrix.Warnings,
        };
    }

    /// <summary>Describes anything that can be opened, and any other array file.</summary>
    public static Inspection Inspect(string path, string? baseStation) => Inspect(Naming(baseStation), path);

    /// <inheritdoc cref="Inspect(string, string?)"/>
    public static Inspection Inspect(Scenario scenario, string path) =>
        ReadScene(path, scenario.Text("base_station"), ArrayChoice.Of(scenario)) is RayScene scene
            ? Inspection.Of(scene)
            : ArrayInspection.Of(ArrayFile.Open(path, realText: true), scenario);

    /// <summary>Whether an array file is read as a response pair. With a variable or axes named, only its downlink is read.</summary>
    public static bool IsPair(ArrayFile file, Scenario scenario)
    {
        bool isPair = ResponsePairFile.Holds(file) && ArrayChoice.Of(scenario) == ArrayChoice.None;
        return isPair && scenario.Text("base_station") is string wanted ? throw NoBaseStations(file.Path, wanted) : isPair;
    }

    /// <summary>A pair's axes and their lengths.</summary>
    public static string Describe(ResponsePairSource pair)
    {
        string antennas = pair.UserAntennas > 1 ? $" x {pair.UserAntennas} user antennas" : "";
        string time = pair.Recording is { } clock
            ? FormattableString.Invariant($" x {clock.Samples} instants {clock.PeriodMs:G6} ms apart")
            : "";
        return $"response pair of {pair.Users.Count} users{antennas} x {pair.Ports} ports x {pair.Subcarriers} frequencies{time}"
            + (pair.HasInterference ? ", with each user's mean interference as white noise" : "");
    }

    /// <summary>Such as ", base station BS3 (the others: BS1, BS2)"; empty where the file names none.</summary>
    public static string Choice(string? chosen, IReadOnlyList<string> all) => chosen is null
        ? ""
        : $", base station {chosen}" + (all.Count > 1 ? $" (the others: {InputFile.List(all.Where(name => name != chosen))})" : "");

    public static InputException NoBaseStations(string path, string wanted) =>
        InputFile.Error(path, $"this file names no base stations, so there is no {InputFile.Show(wanted)}; leave base_station out");

    private static Scenario Naming(string? baseStation) => baseStation is null
        ? new Scenario()
        : new Scenario().Set("base_station", baseStation);

    /// <summary>Null for an array file that is no part of a scene. With axes named, any file is an array file.</summary>
    private static RayScene? ReadScene(string path, string? baseStation, ArrayChoice choice)
    {
        if (choice.Axes is not null && File.Exists(path))
        {
            return null;
        }

        RayScene? scene = Directory.Exists(path) ? ReadFolder(path, baseStation) : ReadFile(path, baseStation);
        if (scene is not null && choice != ArrayChoice.None)
        {
            throw InputFile.Error(path, $"variable, axes and delays are for array files, and this is a {scene.Format}; leave them out");
        }

        if (baseStation is not null && scene is { BaseStation: null })
        {
            throw NoBaseStations(path, baseStation);
        }

        scene?.Warnings.AddRange(scene.DirectRays.Warnings());
        for (int i = 0; i < scene?.Warnings.Count; i++)
        {
            scene.Warnings[i] = InputFile.Printable($"{path}: {scene.Warnings[i]}");
        }

        return scene;
    }

    private static RayScene ReadFolder(string folder, string? baseStation) =>
        DeepMimoV4.Holds(folder) ? DeepMimoV4.Read(folder, baseStation)
        : DeepMimoV3.ParamsIn(folder) is not null ? DeepMimoV3.Read(folder, baseStation)
        : InsitePaths.FilesIn(folder) is { Length: > 0 } files ? InsitePaths.Read(folder, files, baseStation)
        : NistQd.OutputIn(folder) is string output ? NistQd.Read(output, baseStation)
        : throw InputFile.Error(folder, "this folder holds no params.json (DeepMIMO v4), params.mat (DeepMIMO v3), *.paths.*.p2m (InSite) or qdOutput.json (NIST Q-D); name one scene's folder, or a file");

    private static RayScene? ReadFile(string path, string? baseStation)
    {
        string head = TextFile.Decode(InputFile.Head(path, FileLimits.HeaderBytes)), folder = InputFile.Parent(path);
        if (DeepMimoV4.IsPart(path) && DeepMimoV4.Holds(folder))
        {
            return Path.GetExtension(path) == ".json"
                ? DeepMimoV4.Read(folder, baseStation)
                : throw InputFile.Error(path, "this is one matrix of a DeepMIMO v4 scenario; name its folder");
        }

        if (ArrayFile.IsArrayFile(path))
        {
            bool isPart = DeepMimoV3.BaseStationOf(path) is not null
                || (ArrayFile.IsBinary(path) && ArrayFile.Open(path) is var file && file.Has("carrier_freq") && file.Has("num_BS"));
            return isPart ? DeepMimoV3.Read(folder, baseStation ?? DeepMimoV3.BaseStationOf(path)) : null;
        }

        return head.AsSpan().TrimStart() is ['{', ..] ? NistQd.Read(path, baseStation)
            : InsitePaths.Starts(head) || path.EndsWith(".p2m", StringComparison.OrdinalIgnoreCase) ? InsitePaths.Read(path, [path], baseStation)
            : ReadTable(path);
    }

    private static RayScene ReadTable(string path)
    {
        var scene = new RayScene("path table", TableConventions) { Files = { path } };
        IReadOnlyList<Receiver> users = PathTable.Read(path, scene.Warnings);
        foreach (Receiver user in users)
        {
            scene.Add(path, user.Label, user.Rays);
        }

        if (scene.Covered.Count < users.Count)
        {
            IEnumerable<string> labels = users.Where(user => user.Rays.All(ray => ray.IsNegligible)).Select(user => user.Label);
            scene.Warnings.Add($"users without any path are left out: {InputFile.List(labels)}");
        }

        return scene;
    }
}
