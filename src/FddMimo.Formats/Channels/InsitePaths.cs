using System.Globalization;
using System.Text.RegularExpressions;
using FddMimo.Channels;

namespace FddMimo.Formats;

/// <summary>Reads Wireless InSite's <c>*.paths.*.p2m</c>, one file per transmitter and receiver set, with or without a phase column.</summary>
internal static partial class InsitePaths
{
    /// <summary>True if, after its comments, the text has a count and then a receiver's number and count.</summary>
    public static bool Starts(string head) =>
        head.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#').Take(2).ToArray() is [string first, string second]
        && Opening().IsMatch($"{first}\n{second}");

    public static string[] FilesIn(string folder) => [.. InputFile.Entries(folder).Where(file => FileName().IsMatch(Path.GetFileName(file)))];

    /// <summary>Reads those of some files in one folder that belong to a base station.</summary>
    /// <param name="path">The file or folder that the user named.</param>
    /// <param name="files">At least one.</param>
    /// <param name="baseStation">Null for the first.</param>
    public static RayScene Read(string path, string[] files, string? baseStation)
    {
        var scene = new RayScene("Wireless InSite p2m", []);
        Link[] links = [.. files.Select(Identify)];

        // Base stations also receive from one another, and are no users.
        Link[] toUsers = [.. links.Where(link => link.ReceiverSet is null || !links.Any(other => other.Set == link.ReceiverSet))];
        links = toUsers.Length > 0 ? toUsers : links;
        Link[] used = scene.Choose(path, links, link => (link.Name, link.Set, link.Point), baseStation);
        if (used.CountBy(link => link.ReceiverSet ?? 0).Any(set => set.Value > 1))
        {
            throw InputFile.Error(path, $"{InputFile.List(used.Select(link => Path.GetFileName(link.File)))} trace the same receivers from {scene.BaseStation}; name one file");
        }

        scene.ReadCarrier(Path.Combine(InputFile.Parent(files[0]), "parameters.txt"), "carrier_frequency");
        int? columns = null;
        foreach (Link link in used.OrderBy(link => link.ReceiverSet))
        {
            scene.Files.Add(link.File);
            columns = InputFile.Read(link.File, FileLimits.StreamedBytes, stream =>
            {
                using var reader = new StreamReader(stream);
                return ReadReceivers(link.File, new NumberLines(link.File, reader), used.Length > 1 ? $"set{link.ReceiverSet}-" : "", columns, scene);
            });
        }

        scene.Conventions.AddRange(
            "the base station transmits, so the departure angles are its angles",
            "phi is the azimuth from +x towards +y; theta is the zenith angle from +z",
            "the transmit power was 0 dBm, which the file does not state, so received power is the path gain",
            columns == 8 ? "this dialect has no phases" : "the phase already holds the carrier term");
        return scene;
    }

    /// <summary>The name of the file gives the numbers of the sets, and its first comment, in newer versions, the transmitter's name.</summary>
    private static Link Identify(string file)
    {
        Match name = FileName().Match(Path.GetFileName(file)), comment = TransmitterComment().Match(TextFile.Decode(InputFile.Head(file, 1024)));
        static int? Number(Group group) => group.Success ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : null;

        int set = Number(name.Groups["set"]) ?? Number(comment.Groups["set"]) ?? 1;
        return new Link(file, comment.Success ? comment.Groups["name"].Value : $"BS{set}", set, Number(name.Groups["point"]) ?? Number(comment.Groups["point"]) ?? 1, Number(name.Groups["receivers"]));
    }

    /// <summary>Returns the number of columns on a path's line, which the first path sets for the whole scene.</summary>
    private static int? ReadReceivers(string file, NumberLines lines, string prefix, int? columns, RayScene scene)
    {
        int Whole(double value, int most, string what) => value >= 0 && value <= most && double.IsInteger(value)
            ? (int)value
            : throw lines.Error($"{what} is not a whole number up to the limit of {most}; export the file again");

        var rays = new List<Ray>();
        Span<double> start = stackalloc double[3];
        int receivers = Whole(lines.Numbers(1, 1, "the count of receivers")[0], FileLimits.Receivers, "the count of receivers");
        for (int receiver = 0; receiver < receivers; receiver++)
        {
            ReadOnlySpan<double> numbers = lines.Numbers(2, 2, "a receiver's number and count of paths, as a paths file has them");
            int label = Whole(numbers[0], int.MaxValue, "the receiver's number"), paths = Whole(numbers[1], FileLimits.PathsPerReceiver, "the count of paths");
            if (paths > 0)
            {
                _ = lines.Numbers(3, 3, "a receiver's power, mean delay and delay spread, as a paths file has them");
            }

            rays.Clear();
            for (int path = 0; path < paths; path++)
            {
                numbers = lines.Numbers(columns ?? 8, columns ?? 9, columns == 8 ? "a path's 8 numbers" : columns == 9 ? "a path's 9 numbers" : "a path's 8 or 9 numbers");
                columns = numbers.Length;
                int interactions = Whole(numbers[1], FileLimits.PathsPerReceiver, "the count of interactions");
                Ray ray = RayScene.FromDegrees(numbers[2], columns == 9 ? numbers[3] : double.NaN, numbers[^5], numbers[^1], numbers[^2]);
                rays.Add(RayScene.Fault(ray, hasPhase: columns == 9) is string fault ? throw lines.Error(fault) : ray);
                if (!lines.Next().StartsWith("Tx", StringComparison.OrdinalIgnoreCase))
                {
                    throw lines.Error("a path's description, such as Tx-R-Rx, is missing; if the file is truncated or was edited, export it again");
                }

                lines.Numbers(3, 3, "a position").CopyTo(start);
                for (int point = 0; point <= interactions; point++)
                {
                    numbers = lines.Numbers(3, 3, "a position");
                }

                if (interactions == 0)
                {
                    scene.DirectRays.Add(ray, start, numbers, scene.CarrierHz);
                }
            }

            scene.Add(file, $"{prefix}{label}", [.. rays]);
        }

        return lines.Next().IsEmpty ? columns : throw lines.Error($"more follows the {receivers} receivers that the file announces; export it again");
    }

    [GeneratedRegex(@"^[0-9]+\n[0-9]+[ \t]+[0-9]+$")]
    private static partial Regex Opening();

    [GeneratedRegex(@"\.paths\.t(?<point>[0-9]{1,9})_(?<set>[0-9]{1,9})\.r(?<receivers>[0-9]{1,9})\.p2m$")]
    private static partial Regex FileName();

    [GeneratedRegex(@"Transmitter Set: Tx: (?<set>[0-9]{1,9}) (?<name>\S.*?) - Point (?<point>[0-9]{1,9})")]
    private static partial Regex TransmitterComment();

    private sealed record Link(string File, string Name, int Set, int Point, int? ReceiverSet);
}
