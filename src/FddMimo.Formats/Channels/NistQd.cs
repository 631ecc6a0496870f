using System.Globalization;
using System.Text.Json;
using FddMimo.Antennas;
using FddMimo.Channels;

namespace FddMimo.Formats;

/// <summary>
/// Reads NIST's <c>qdOutput.json</c>: an object per directed link, with its rays per time step. A base station is a
/// transmitting node, and a receiver is another node at one time step.
/// </summary>
internal static class NistQd
{
    private const string OutputName = "qdOutput.json", SettingsName = "paraCfgCurrent.txt";

    private static readonly string[] Quantities = ["Gain", "Phase", "Delay", "AODAZ", "AODEL"];

    /// <summary>The output in a folder, or where NIST's software puts it below a scenario's folder.</summary>
    public static string? OutputIn(string folder) =>
        new[] { Path.Combine(folder, OutputName), Path.Combine(folder, "Output", "Ns3", "QdFiles", OutputName) }.FirstOrDefault(File.Exists);

    public static RayScene Read(string path, string? baseStation) => JsonFile.Read(path, values =>
    {
        var scene = new RayScene("NIST Q-D",
        [
            "the base station is a TX node, so AODAZ and AODEL are its angles; each other node is a receiver at each time step",
            "AODAZ runs from +x towards +y; AODEL is the zenith angle from +z, despite its name",
            "Gain is the path gain in dB",
            "Phase does not hold the carrier term, so -2 pi f Delay is added",
        ]);
        string folder = InputFile.Parent(path), root = Path.GetFullPath(Path.Combine(folder, "..", "..", ".."));
        bool nested = Path.GetFileName(folder) == "QdFiles" && !File.Exists(Path.Combine(folder, SettingsName));
        string inputs = nested ? Path.Combine(root, "Input") : folder;
        scene.ReadCarrier(Path.Combine(inputs, SettingsName), "carrierFrequency");
        scene.Files.Add(path);

        Link[] links = [.. values.Select((value, index) =>
        {
            int Node(string name, int? absent) => value.Member(name).Index() ?? (value.Member(name).ValueKind == JsonValueKind.Undefined ? absent : null)
                ?? throw InputFile.Error(path, $"JSON object {index + 1} has no whole number {name}, so it is no NIST Q-D link; name a qdOutput.json, or a scene's folder");

            return new Link(Node("TX", null), Node("PAA_TX", 0), Node("RX", null), Node("PAA_RX", 0), value);
        })];
        Link[] used = scene.Choose(path, links, link => ($"node{link.From}", link.From, link.FromArray + 1), baseStation);
        if (used.CountBy(link => (link.To, link.ToArray)).FirstOrDefault(pair => pair.Value > 1) is { Value: > 1 } twice)
        {
            throw InputFile.Error(path, $"the link from {scene.BaseStation} to node{twice.Key.To} is there twice; export the scene again");
        }

        double[][] start = Positions(inputs, used[0].From);
        foreach (Link link in used)
        {
            ReadLink(path, link, start, Positions(inputs, link.To), scene);
        }

        return scene;
    });

    private static void ReadLink(string path, Link link, double[][] start, double[][] end, RayScene scene)
    {
        string node = $"node{link.To}{(link.ToArray > 0 ? $"-{link.ToArray + 1L}" : "")}";
        InputException Error(string message) => InputFile.Error($"{path}, link from {scene.BaseStation} to {node}", message);
        IEnumerable<JsonElement> Items(JsonElement list, string name) =>
            list.ValueKind == JsonValueKind.Array ? list.EnumerateArray() : throw Error($"{name} is not a list of time steps, each a list of paths; export the scene again");

        double[][][] table = [.. Quantities.Select(name => Items(link.Value.Member(name), name).Select(step => Items(step, name).Select(value => value.Number() ?? double.NaN).ToArray()).ToArray())];
        if (Array.FindIndex(table, quantity => !quantity.Select(step => step.Length).SequenceEqual(table[0].Select(step => step.Length))) is >= 0 and int uneven)
        {
            throw Error($"{Quantities[uneven]} and Gain differ in their counts of time steps or paths; export the scene again");
        }

        for (int step = 0; step < table[0].Length; step++)
        {
            var rays = new List<Ray>();
            for (int i = 0; i < table[0][step].Length; i++)
            {
                double[] value = [.. table.Select(quantity => quantity[step][i])];
                var ray = new Ray(value[0], value[1], value[2], double.DegreesToRadians(value[3]), double.DegreesToRadians(value[4]));
                rays.Add(RayScene.Fault(ray, hasPhase: true) is string fault
                    ? throw Error($"at time step {step + 1} {fault}")
                    : ray with { PhaseRad = Math.IEEERemainder(ray.PhaseRad - (Math.Tau * (scene.CarrierHz ?? double.NaN) * ray.DelayS), Math.Tau) });
            }

            // The file does not mark the direct ray, which is the one as long as the distance. A node at rest has one position.
            static double[]? At(double[][] track, int step) => track.Length == 1 ? track[0] : track.ElementAtOrDefault(step);
            if (rays.Count > 0 && At(start, step) is double[] from && At(end, step) is double[] to && rays.MinBy(ray => ray.DelayS) is var first
                && Math.Abs((first.DelayS * AntennaArray.SpeedOfLight / DirectRayCheck.DistanceM(from, to)) - 1) < 1e-3)
            {
                scene.DirectRays.Add(first, from, to, scene.CarrierHz);
            }

            scene.Add(path, table[0].Length > 1 ? $"{node}-t{step + 1}" : node, [.. rays]);
        }
    }

    /// <summary>A node's x, y, z per time step. They serve only the check of conventions, so a file that does not give them yields none.</summary>
    private static double[][] Positions(string folder, int node)
    {
        string path = Path.Combine(folder, $"NodePosition{node}.dat");
        double[][] track = !File.Exists(path) ? [] :
        [
            .. TextFile.Read(path, FileLimits.TextBytes).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line =>
                Array.ConvertAll(line.Split(','), cell => double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN)),
        ];
        return track.All(position => position.Length == 3) ? track : [];
    }

    private sealed record Link(int From, int FromArray, int To, int ToArray, JsonElement Value);
}
