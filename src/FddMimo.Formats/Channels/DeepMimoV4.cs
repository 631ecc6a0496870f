using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using FddMimo.Channels;

namespace FddMimo.Formats;

/// <summary>Reads a DeepMIMO v4 folder: <c>params.json</c> and a receivers × paths matrix per quantity, transmitter and receiver set.</summary>
internal static partial class DeepMimoV4
{
    private const string ParamsName = "params.json";

    private static readonly string[] Quantities = ["power", "phase", "delay", "aod_az", "aod_el"], Extensions = [".mat", ".npz", ".npy"];

    private static readonly string[] Conventions =
    [
        "the base station transmits, so aod_az and aod_el are its angles",
        "aod_az runs from +x towards +y; aod_el is the zenith angle from +z, despite its name",
        "power is the path gain in dB",
        "phase already holds the carrier term",
    ];

    /// <summary>True for a scenario's folder, and for the folder of one of its snapshots.</summary>
    public static bool Holds(string folder) =>
        File.Exists(Path.Combine(folder, ParamsName)) || (File.Exists(Path.Combine(InputFile.Parent(folder), ParamsName)) && Links(folder).Length > 0);

    /// <summary>True for <c>params.json</c> and the matrix files, which stand for their folder.</summary>
    public static bool IsPart(string path) => Path.GetFileName(path) is var name && (name == ParamsName || MatrixName().IsMatch(name));

    public static RayScene Read(string folder, string? baseStation)
    {
        var scene = new RayScene("DeepMIMO v4", Conventions);
        string own = Path.Combine(folder, ParamsName);
        Dictionary<int, PointSet> sets = ReadParams(File.Exists(own) ? own : Path.Combine(InputFile.Parent(folder), ParamsName), scene);
        if (Links(folder).Length == 0 && InputFile.Entries(folder, folders: true).FirstOrDefault(snapshot => Links(snapshot).Length > 0) is string first)
        {
            scene.Warnings.Add($"only the first snapshot, {Path.GetFileName(first)}, is read; name another snapshot's folder to use it");
            folder = first;
        }

        // Base stations also receive from one another, and are no users.
        Link[] links = Links(folder);
        Link[] toUsers = [.. links.Where(link => sets.GetValueOrDefault(link.ReceiverSet) is not { Transmits: true })];
        links = toUsers.Length > 0 ? toUsers : links;
        Link[] used = scene.Choose(folder, links, link => (sets.GetValueOrDefault(link.Set)?.Name ?? $"BS{link.Set}", link.Set, link.Point + 1), baseStation);
        foreach (Link link in used)
        {
            ReadLink(folder, link, used.Length > 1 ? $"set{link.ReceiverSet}-" : "", scene);
        }

        return scene;
    }

    private static Link[] Links(string folder) =>
    [
        .. InputFile.Entries(folder).Select(file => MatrixName().Match(Path.GetFileName(file))).Where(match => match.Success).Select(match =>
        {
            int[] numbers = [.. match.Groups.Values.Skip(2).Select(group => int.Parse(group.ValueSpan, CultureInfo.InvariantCulture))];
            return new Link(match.Groups[1].Value, numbers[0], numbers[1], numbers[2]);
        }).Distinct().OrderBy(link => link.ReceiverSet),
    ];

    private static Dictionary<int, PointSet> ReadParams(string path, RayScene scene) => JsonFile.Read(path, values =>
    {
        JsonElement root = values.FirstOrDefault();
        if (root.Member("txrx_sets") is not { ValueKind: JsonValueKind.Object } sets || root.Member("rt_params").Member("frequency").Number() is not double carrier)
        {
            throw InputFile.Error(path, "txrx_sets or rt_params.frequency is missing, so this is no DeepMIMO v4 scenario; convert the scene again");
        }

        scene.SetCarrier(path, carrier);
        var result = new Dictionary<int, PointSet>();
        foreach (JsonElement set in sets.EnumerateObject().Select(member => member.Value))
        {
            int id = set.Member("id").Index() ?? throw InputFile.Error(path, "a set in txrx_sets has no id; convert the scene again");
            result[id] = new PointSet(set.Member("name").Text(), set.Member("is_tx").ValueKind == JsonValueKind.True);
        }

        return result;
    });

    private static void ReadLink(string folder, Link link, string prefix, RayScene scene)
    {
        string? Locate(string key) => Extensions.Select(extension => Path.Combine(folder, key + link.Suffix + extension)).FirstOrDefault(File.Exists);

        string[] files = [.. Quantities.Select(key => Locate(key) ?? throw InputFile.Error(folder, $"{key}{link.Suffix} is missing; copy the whole scenario"))];
        NumericArray[] matrices = [.. files.Select((file, index) => ReadMatrix(file, Quantities[index]))];
        int[] shape = matrices[0].Shape;
        if (Array.FindIndex(matrices, matrix => matrix is not { Shape.Length: 2, Im: null } || !matrix.Shape.SequenceEqual(shape)) is >= 0 and int wrong)
        {
            throw InputFile.Error(files[wrong], $"the array is {NumericArray.Describe(matrices[wrong].Shape)}, where real receivers x paths of one shape in all files is expected; convert the scene again");
        }

        scene.Files.AddRange(files);
        double[]? Optional(string key, long count) => Locate(key) is string file && ReadMatrix(file, key).Re is var values && values.Length == count ? values : null;

        double[]? interactions = Optional("inter", matrices[0].Re.Length), transmitter = Optional("tx_pos", 3), receivers = Optional("rx_pos", 3L * shape[0]);
        var rays = new List<Ray>();
        for (int receiver = 0; receiver < shape[0]; receiver++)
        {
            rays.Clear();
            for (int at = receiver * shape[1]; at < (receiver + 1) * shape[1]; at++)
            {
                Ray ray = RayScene.FromDegrees(matrices[0].Re[at], matrices[1].Re[at], matrices[2].Re[at], matrices[3].Re[at], matrices[4].Re[at]);
                if (double.IsNaN(ray.GainDb) && double.IsNaN(ray.DelayS))
                {
                    continue;
                }

                rays.Add(RayScene.Fault(ray, hasPhase: true) is string fault ? throw InputFile.Error($"{Path.Combine(folder, $"*{link.Suffix}")}, receiver {receiver + 1}", fault) : ray);
                if (interactions?[at] == 0 && transmitter is not null && receivers is not null)
                {
                    scene.DirectRays.Add(ray, transmitter, receivers.AsSpan(3 * receiver, 3), scene.CarrierHz);
                }
            }

            scene.Add(files[0], $"{prefix}{receiver + 1}", [.. rays]);
        }
    }

    private static NumericArray ReadMatrix(string path, string key)
    {
        var file = ArrayFile.Open(path);
        return file.Numeric(file.Variables is [var only] ? only.Name : key);
    }

    [GeneratedRegex(@"^(?:power|phase|delay|aod_az|aod_el)(_t([0-9]{3,9})_tx([0-9]{3,9})_r([0-9]{3,9}))\.(?:mat|npz|npy)$")]
    private static partial Regex MatrixName();

    private sealed record Link(string Suffix, int Set, int Point, int ReceiverSet);

    private sealed record PointSet(string? Name, bool Transmits);
}
