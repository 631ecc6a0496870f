using System.Globalization;
using FddMimo.Channels;

namespace FddMimo.Formats;

/// <summary>
/// A CSV file with a row per path: <c>user, angle_deg, gain_db</c>, and optionally <c>phase_deg, delay_ns, zenith_deg</c>.
/// The angle is the azimuth from broadside. A row with a user and nothing else is a user without any path.
/// </summary>
internal static class PathTable
{
    private const int User = 0, Angle = 1, Gain = 2, Phase = 3, Delay = 4, Zenith = 5;
    private static readonly string[] Required = ["user", "angle_deg", "gain_db"], Optional = ["phase_deg", "delay_ns", "zenith_deg"];

    /// <summary>The users in order of first appearance. Absent phases are NaN, absent delays 0 and absent zenith angles 90°.</summary>
    public static IReadOnlyList<Receiver> Read(string path) => Read(path, []);

    /// <inheritdoc cref="Read(string)"/>
    public static IReadOnlyList<Receiver> Read(string path, List<string> warnings)
    {
        var table = CsvTable.Open(path, Required, Optional, warnings);
        var numbers = new TableNumbers(table);
        var users = new OrderedDictionary<string, List<Ray>>(StringComparer.Ordinal);
        (int Line, string[] Cells)? first = null;
        foreach ((int line, string[] cells) in table.Rows())
        {
            string user = cells[User].ToUpperInvariant().TrimEnd(':') switch
            {
                "" => throw table.Error(line, "user is empty; name the user on every row, and delete any row of units or notes"),
                "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "MEAN" or "AVERAGE" =>
                    throw table.Error(line, $"{InputFile.Show(cells[User])} looks like a summary row and not a user; delete the row, or rename the user"),
                _ => CsvCell.Restore(cells[User]),
            };
            users.TryAdd(user, []);
            if (cells.Skip(1).All(cell => cell.Length == 0) && users[user].Count == 0)
            {
                continue;
            }

            // An optional column is filled on every row or on none.
            first ??= (line, cells);
            double Value(int column, double least, double most, double absent) =>
                first.Value.Cells[column].Length > 0 ? numbers.Read(line, cells, column, least, most)
                : cells[column].Length == 0 ? absent
                : throw table.Error(first.Value.Line, $"{table.Name(column)} is empty here but not on line {line}; fill it in on every row or on none");

            double angle = numbers.Read(line, cells, Angle, -360, 360);
            users[user].Add(new Ray(
                numbers.Read(line, cells, Gain, -FileLimits.GainDb, FileLimits.GainDb),
                double.DegreesToRadians(Value(Phase, -1e12, 1e12, double.NaN)),
                Value(Delay, -1e9, 1e9, 0) / 1e9,
                double.DegreesToRadians(angle),
                double.DegreesToRadians(Value(Zenith, 0, 180, 90))));
            if (users[user].Count > FileLimits.PathsPerReceiver)
            {
                throw table.Error(line, $"user {InputFile.Show(user)} has more than the limit of {FileLimits.PathsPerReceiver} paths; keep the strongest");
            }
        }

        numbers.RequireUnambiguous();
        if (users.Keys.GroupBy(user => user.TrimEnd('.'), StringComparer.OrdinalIgnoreCase).FirstOrDefault(alike => alike.Count() > 1) is { } alike)
        {
            warnings.Add($"{InputFile.List(alike)} are taken as different users; if they are one, spell them alike");
        }

        foreach (string name in Optional.Where((_, index) => !table.Has(Phase + index)))
        {
            if (table.IgnoredColumns.FirstOrDefault(other => other.StartsWith(name[..5], StringComparison.Ordinal)) is string other)
            {
                warnings.Add($"the column {InputFile.Show(other)} is not read; name it {name} if it holds that, in that unit");
            }
        }

        return users.Count > 0 ? [.. users.Select(user => new Receiver(user.Key, [.. user.Value]))] : throw InputFile.Error(path, "the table has a header and no rows; add a row per path");
    }

    /// <summary>Replaces the file. An optional column is written only if it says something.</summary>
    public static void Write(string path, IEnumerable<Receiver> receivers)
    {
        Receiver[] all = [.. receivers];
        IEnumerable<Ray> rays = all.SelectMany(receiver => receiver.Rays);
        bool[] wanted =
        [
            true, true, true,
            rays.Any() && rays.All(ray => !double.IsNaN(ray.PhaseRad)),
            rays.Any(ray => ray.DelayS != 0),
            rays.Any(ray => ray.ZenithRad != Math.PI / 2),
        ];
        AtomicFile.WriteText(path, writer =>
        {
            var output = new CsvOutput(writer);
            void Row(params CsvCell[] cells) => output.Row([.. cells.Where((_, column) => wanted[column])]);

            Row([.. Required, .. Optional]);
            foreach (Receiver receiver in all)
            {
                if (receiver.Rays.Length == 0)
                {
                    Row(receiver.Label, "", "", "", "", "");
                }

                foreach (Ray ray in receiver.Rays)
                {
                    Row(receiver.Label, Degrees(ray.AzimuthRad), ray.GainDb, Degrees(ray.PhaseRad), Tidy(ray.DelayS * 1e9, ns => ns / 1e9 == ray.DelayS), Degrees(ray.ZenithRad));
                }
            }
        });
    }

    private static double Degrees(double radians) => Tidy(double.RadiansToDegrees(radians), degrees => double.DegreesToRadians(degrees) == radians);

    /// <summary>Prefers 30 to 29.999999999999996 where it reads back to the same value.</summary>
    private static double Tidy(double value, Func<double, bool> readsBack) =>
        double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) is var rounded && readsBack(rounded) ? rounded : value;
}
