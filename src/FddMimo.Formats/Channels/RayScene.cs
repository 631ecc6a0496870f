using System.Globalization;
using FddMimo.Channels;

namespace FddMimo.Formats;

/// <summary>What one base station of a file of rays reaches. A reader fills it in, receiver by receiver.</summary>
/// <param name="format">A name for people.</param>
/// <param name="conventions">How the reader understands the file, a sentence each.</param>
internal sealed class RayScene(string format, string[] conventions)
{
    private static readonly Comparer<string> ByName = Comparer<string>.Create((a, b) =>
    {
        (string Stem, string Number) x = SplitName(a), y = SplitName(b);
        return new[] { string.CompareOrdinal(x.Stem, y.Stem), x.Number.Length - y.Number.Length, string.CompareOrdinal(a, b) }.FirstOrDefault(order => order != 0);
    });

    public string Format => format;

    public List<string> Conventions { get; } = [.. conventions];

    public double? CarrierHz { get; private set; }

    public IReadOnlyList<string> BaseStations { get; private set; } = [];

    public string? BaseStation { get; private set; }

    /// <summary>All receivers, with or without a path.</summary>
    public int ReceiverCount { get; private set; }

    public List<Receiver> Covered { get; } = [];

    /// <summary>Every file whose content decides the channels.</summary>
    public List<string> Files { get; } = [];

    public List<string> Warnings { get; } = [];

    public DirectRayCheck DirectRays { get; } = new();

    /// <summary>A ray from the units that ray tracers write. A phase of NaN stands for none.</summary>
    public static Ray FromDegrees(double gainDb, double phaseDeg, double delayS, double azimuthDeg, double zenithDeg) =>
        new(gainDb, double.DegreesToRadians(phaseDeg), delayS, double.DegreesToRadians(azimuthDeg), double.DegreesToRadians(zenithDeg));

    /// <summary>Why a traced ray cannot be right, with a remedy; null if it can.</summary>
    public static string? Fault(Ray ray, bool hasPhase)
    {
        static string Say(string name, double value, string expected) =>
            string.Create(CultureInfo.InvariantCulture, $"a path's {name} is {value:G6}, where {expected} is expected; export the scene again");

        return !(Math.Abs(ray.GainDb) <= FileLimits.GainDb) ? Say("gain", ray.GainDb, $"a finite number within {FileLimits.GainDb} dB of 0")
            : hasPhase && !double.IsFinite(ray.PhaseRad) ? Say("phase", ray.PhaseRad, "a finite number")
            : ray.DelayS is not (>= 0 and <= 1) ? Say("delay", ray.DelayS, "0 to 1 s")
            : !(Math.Abs(ray.AzimuthRad) <= Math.Tau + 1e-6) ? Say("azimuth", double.RadiansToDegrees(ray.AzimuthRad), "-360 to 360 degrees")
            : ray.ZenithRad is not (>= -1e-6 and <= Math.PI + 1e-6) ? Say("zenith angle", double.RadiansToDegrees(ray.ZenithRad), "0 to 180 degrees from +z")
            : null;
    }

    /// <summary>Picks a base station by name, ignoring case, or by the number that ends its name. The default is the first by name, BS2 before BS10.</summary>
    public string Choose(string path, IEnumerable<string> names, string? wanted)
    {
        BaseStations = [.. names.Distinct().Order(ByName)];
        string[] matches = wanted is null ? [.. BaseStations.Take(1)] : BaseStations.Contains(wanted) ? [wanted]
            : [.. BaseStations.Where(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase) || SplitName(name).Number == wanted)];
        return BaseStation = matches is [string only] ? only : throw InputFile.Error(path, wanted is null || BaseStations.Count == 0
            ? "the scene has no base station with any paths; copy or export it again"
            : $"there is no base station {InputFile.Show(wanted)}; choose from {InputFile.List(BaseStations)}");
    }

    /// <summary>
    /// Picks a base station where transmitters come in named sets of points, and returns its links. A name gains the number
    /// of its set if another set shares it, and the number of its point, from 1, unless that is the set's only one. The
    /// default is the first in the file's own numbering.
    /// </summary>
    public T[] Choose<T>(string path, T[] links, Func<T, (string Name, int Set, int Point)> transmitter, string? wanted)
    {
        ILookup<string, (string Name, int Set, int Point)> namesakes = links.Select(transmitter).Distinct().ToLookup(each => each.Name);
        Dictionary<(string, int, int), string> names = namesakes.SelectMany(group => group).ToDictionary(each => each, each => each.Name
            + (namesakes[each.Name].Any(other => other.Set != each.Set) ? $"-set{each.Set}" : "")
            + (namesakes[each.Name].Any(other => other.Set == each.Set && other.Point != 1) ? $"-{each.Point}" : ""));
        string? first = links.Select(transmitter).OrderBy(each => (each.Set, each.Point)).Select(each => names[each]).FirstOrDefault();
        string chosen = Choose(path, names.Values, wanted ?? first);
        return [.. links.Where(link => names[transmitter(link)] == chosen)];
    }

    /// <summary>Takes the carrier from a text file of names and values, or warns that there is none.</summary>
    public void ReadCarrier(string path, string key)
    {
        string[][] lines = File.Exists(path)
            ? [.. TextFile.Read(path, FileLimits.SettingsBytes).Split('\n').Select(line => line.Split([' ', '\t', ':', '='], StringSplitOptions.RemoveEmptyEntries))]
            : [];
        if (lines.FirstOrDefault(words => words.FirstOrDefault() == key) is not string[] found)
        {
            Warnings.Add($"no {Path.GetFileName(path)} beside it gives {key}, so the carrier is unknown; set downlink_ghz to the frequency that was traced");
            return;
        }

        SetCarrier(path, found is [_, string text] && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double carrierHz)
            ? carrierHz
            : throw InputFile.Error(path, $"{key} is not one number; give it in Hz, such as 3.5e9"));
    }

    /// <summary>Records the carrier and the file that gave it.</summary>
    public void SetCarrier(string path, double carrierHz)
    {
        CarrierHz = carrierHz is >= 1e6 and <= 1e13 ? carrierHz
            : throw InputFile.Error(path, string.Create(CultureInfo.InvariantCulture, $"the carrier is {carrierHz}, where 1e6 to 1e13 Hz is expected; give it in Hz"));
        Files.Add(path);
    }

    /// <summary>Adds a receiver, which may have no rays.</summary>
    public void Add(string path, string label, ReadOnlySpan<Ray> rays)
    {
        if (++ReceiverCount > FileLimits.Receivers || rays.Length > FileLimits.PathsPerReceiver)
        {
            throw InputFile.Error(path, $"receiver {InputFile.Show(label)} is past the limit of {FileLimits.Receivers} receivers with {FileLimits.PathsPerReceiver} paths each; export a part of the scene");
        }

        if (!rays.IsEmpty)
        {
            Covered.Add(new Receiver(label, rays.ToArray()));
        }
    }

    private static (string Stem, string Number) SplitName(string name)
    {
        int digits = name.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        return (name[..digits], name[digits..]);
    }
}
