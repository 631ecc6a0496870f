using FddMimo.Channels;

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

    private ChannelFile(IChannelSource source, string? baseStation, IReadOnlyList<string> files, IReadOnlyList<string> warnings) =>
        (Source, BaseStation, Files, Warnings) = (source, baseStation, files, warnings);

    /// <summary>A <see cref="RaySource"/> for rays and path tables, a <see cref="ResponsePairSource"/> for response pairs.</summary>
    public IChannelSource Source { get; }

    /// <summary>The name of the transmitter chosen; null where the file names none.</summary>
    public string? BaseStation { get; }

    /// <summary>Every file whose content decides the channels, in a fixed order.</summary>
    public IReadOnlyList<string> Files { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads the channels of one base station, by default the file's first.</summary>
    public static ChannelFile Open(string path, string? baseStation)
    {
        if (ReadScene(path, baseStation) is RayScene scene)
        {
            return new ChannelFile(new RaySource(scene.Covered, scene.CarrierHz), scene.BaseStation, scene.Files, scene.Warnings);
        }

        return new ChannelFile(ResponsePairFile.Read(ArrayFile.Open(path)), null, [path], []);
    }

    /// <summary>Describes anything that <see cref="Open"/> reads, and any other array file.</summary>
    public static Inspection Inspect(string path, string? baseStation) =>
        ReadScene(path, baseStation) is RayScene scene ? Inspection.Of(scene) : ArrayInspection.Of(ArrayFile.Open(path));

    /// <summary>Null for an array file that is no part of a scene.</summary>
    private static RayScene? ReadScene(string path, string? baseStation)
    {
        RayScene? scene = Directory.Exists(path) ? ReadFolder(path, baseStation) : ReadFile(path, baseStation);
        if (baseStation is not null && scene?.BaseStation is null)
        {
            throw InputFile.Error(path, $"this file names no base stations, so there is no {InputFile.Show(baseStation)}; leave base_station out");
        }

        if (scene?.DirectRays.Warning is string warning)
        {
            scene.Warnings.Add(warning);
        }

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
            bool isPart = DeepMimoV3.BaseStationOf(path) is not null || ArrayFile.Open(path) is var file && file.Has("carrier_freq") && file.Has("num_BS");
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
            scene.Warnings.Add($"users without any path are left out: {InputFile.List(users.Where(user => user.Rays.Length == 0).Select(user => user.Label))}");
        }

        return scene;
    }
}
