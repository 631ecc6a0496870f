using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using FddMimo.Formats;
using FddMimo.Reports;
using FddMimo.Simulation;

namespace FddMimo.Campaigns;

/// <summary><c>campaign.json</c>: which scenario a folder's saved drops belong to.</summary>
/// <param name="Format">The version of this file and of the parts. A campaign keeps the one that it was begun in.</param>
/// <param name="Release">The release that began the campaign.</param>
/// <param name="Identity">
/// All that decides a drop's results: the schemes, each setting that is not at its default, and a hash of the channel's
/// files in place of their path. Leaving defaults out lets a later release add settings without disowning saved drops.
/// </param>
/// <param name="Scenario">Every resolved setting, from which tasks and merges rebuild the scenario.</param>
internal sealed record Manifest(int Format, string Release, SortedDictionary<string, string> Identity, Dictionary<string, string[]> Scenario)
{
    public const int CurrentFormat = 2;

    public const string FileName = "campaign.json";

    // Keeps the drops of a user's scheme apart from those of a built-in one of the same name.
    private const string OwnKey = "own code";

    /// <summary>How many array tasks share the drops; 0 if the campaign was never submitted.</summary>
    public int Tasks { get; init; }

    /// <summary>The Slurm jobs sent for the campaign.</summary>
    public string[] Jobs { get; init; } = [];

    [JsonIgnore]
    public byte[] Fingerprint => SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(
        Identity.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => $"{entry.Key}={entry.Value}\n"))));

    public static Manifest Of(LoadedScenario loaded)
    {
        Dictionary<string, string[]> settings = Resolved(loaded.Simulator), defaults = Resolved(new Simulator(new Scenario()));
        var identity = new SortedDictionary<string, string>();
        foreach ((string key, string[] values) in settings.Where(entry => entry.Key is not ("format" or "drops" or "precision")))
        {
            if (key == "schemes" || !values.SequenceEqual(defaults.GetValueOrDefault(key, [])))
            {
                identity[key] = key == "channel" && loaded.File is { Files.Count: > 0 }
                    ? "sha256:" + Hash(loaded.File.Files)
                    : string.Join(',', values);
            }
        }

        if (loaded.OwnParts.Count > 0)
        {
            identity[OwnKey] = string.Join(", ", loaded.OwnParts);
        }

        return new Manifest(CurrentFormat, Product.Version, identity, settings);

        static Dictionary<string, string[]> Resolved(Simulator simulator) => simulator.Resolved().ToDictionary(entry => entry.Setting.Key, entry => entry.Values);
    }

    /// <summary>The folder's manifest, or null if it has none.</summary>
    public static Manifest? Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            using JsonDocument? document = File.Exists(path) ? InputFile.Read(path, 1 << 24, stream => JsonDocument.Parse(stream)) : null;
            int? format = document?.RootElement.GetProperty("format").GetInt32();
            return format is null or (>= 1 and <= CurrentFormat)
                ? document?.Deserialize(ManifestJson.Default.Manifest)
                : throw InputFile.Error(
                    path, $"this campaign has format {format} and this release reads up to format {CurrentFormat}; upgrade FddMimo");
        }
        catch (Exception fault) when (fault is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw InputFile.Error(path, "the file is damaged or is not a campaign's; restore it, or start again with --overwrite");
        }
    }

    public void Write(string folder) => AtomicFile.WriteText(Path.Combine(folder, FileName), JsonSerializer.Serialize(this, ManifestJson.Default.Manifest) + "\n");

    public Scenario ToScenario() => Scenario.Aggregate(new Scenario(), (scenario, entry) => scenario.Set(entry.Key, entry.Value));

    /// <summary>The first way in which another scenario differs from this stored one, or null if its drops would be the same.</summary>
    public string? DifferenceFrom(Manifest other)
    {
        string? key = Identity.Keys.Union(other.Identity.Keys).FirstOrDefault(name => Identity.GetValueOrDefault(name) != other.Identity.GetValueOrDefault(name));
        return key is null ? null
            : key == "channel" && Show(this) == Show(other) ? "the channel file has changed"
            : $"{key} is {Show(this)} there and {Show(other)} here";

        string Show(Manifest manifest) => string.Join(',', manifest.Scenario.GetValueOrDefault(key, [Unlisted(manifest)]));

        string Unlisted(Manifest manifest) => manifest.Identity.GetValueOrDefault(key, "not set");
    }

    /// <summary>The first setting in which a scenario of the same identity differs from this stored one, or null.</summary>
    /// <remarks>
    /// The identity leaves out both a key at its default and one that follows a swept key, as <c>element</c> follows <c>rows</c>.
    /// Only the first is in <see cref="Scenario"/>, but so is any key that a later release added, so the grids have to decide.
    /// </remarks>
    public string? GridDifferenceFrom(Manifest other, Simulator simulator)
    {
        GridPoint[]? grid = null;
        foreach (SettingDefinition setting in SettingTable.All)
        {
            if (setting.Read is null || Scenario.ContainsKey(setting.Key) == other.Scenario.ContainsKey(setting.Key))
            {
                continue;
            }

            grid ??= Presets.Apply(ToScenario()).Grid(simulator.Source);
            string[] there = [.. grid.Select(point => setting.Read(point.Settings))];
            string[] here = [.. simulator.Grid.Select(point => setting.Read(point.Settings))];
            if (!there.SequenceEqual(here))
            {
                return $"{setting.Key} is {string.Join(',', there.Distinct())} there and {string.Join(',', here.Distinct())} here";
            }
        }

        return null;
    }

    private static string Hash(IEnumerable<string> files) =>
        Convert.ToHexStringLower(SHA256.HashData([.. files.SelectMany(file => InputFile.Read(file, long.MaxValue, stream => SHA256.HashData(stream)))]));
}

[JsonSourceGenerationOptions(
    WriteIndented = true, NewLine = "\n", PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Manifest))]
internal sealed partial class ManifestJson : JsonSerializerContext;
