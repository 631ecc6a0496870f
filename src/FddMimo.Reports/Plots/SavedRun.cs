using System.Globalization;
using FddMimo.Formats;
using FddMimo.Simulation;

namespace FddMimo.Reports.Plots;

/// <summary>
/// A run's results as they were saved. Columns and schemes are taken as they are named there, whichever release wrote them.
/// </summary>
internal sealed class SavedRun
{
    private const string Results = "results.csv";

    private SavedRun(string path, string[] columns, SavedRow[] rows, string[] swept)
    {
        Path = path;
        Columns = columns;
        Rows = rows;
        Swept = swept;
    }

    public string Path { get; }

    public string[] Columns { get; }

    public SavedRow[] Rows { get; }

    /// <summary>The swept settings, the innermost last.</summary>
    public string[] Swept { get; }

    /// <param name="folder">The run's folder, or its results.csv.</param>
    public static SavedRun Read(string folder)
    {
        bool isTable = File.Exists(folder) && folder.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
        string path = isTable ? folder : System.IO.Path.Combine(folder, Results);
        if (!File.Exists(path))
        {
            throw InputFile.Error(folder, Directory.Exists(folder)
                ? $"there is no {Results}; name the --out folder of a finished simulate, or merge a submitted run first"
                : "there is no such folder; name the --out folder of a finished run");
        }

        string header = TextFile.Read(path, FileLimits.TextBytes).Split('\n', 2)[0];
        string[] columns = [.. header.Split([',', ';', '\t']).Select(name => name.Trim(' ', '"')).Where(name => name.Length > 0)];
        if (!columns.Contains("scheme"))
        {
            throw InputFile.Error(path, 1, $"there is no column named scheme; name a folder with the {Results} of a run");
        }

        SavedRow[] rows = [.. CsvTable.Open(path, columns, []).Rows().Select(row => new SavedRow(path, row.Line, columns, row.Cells))];
        if (rows.Length == 0)
        {
            throw InputFile.Error(path, "there are no results under the header; run the simulation again");
        }

        return new SavedRun(path, columns, rows, SweptKeys(path, columns, rows));
    }

    /// <summary>Checks that a column which the user named is there.</summary>
    /// <param name="option">The option that named it.</param>
    /// <param name="name">With underscores, or dashes as in a flag.</param>
    public string Column(string option, string name) =>
        Array.Find(Columns, column => column.Equals(name.Replace('-', '_'), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(InputFile.Printable(
            $"{option}: {Results} has no column {InputFile.Show(name)}{Spelling.Suggest(name, Columns)}; "
            + $"it has {string.Join(", ", Columns)}"));

    /// <summary>Whether a scheme has the very same results at every value of a swept setting.</summary>
    public bool Ignores(string scheme, string key)
    {
        string[] others = [.. Swept.Where(other => other != key)];
        string[] measured = [.. Columns.SkipWhile(column => column != "scheme")];
        return Rows.Where(row => row.Scheme == scheme)
            .GroupBy(row => row.Cells(others))
            .All(rows => rows.Count() > 1 && rows.DistinctBy(row => row.Cells(measured)).Count() == 1);
    }

    /// <summary>
    /// The settings stand before the scheme. One may vary only because it follows from another, as bits does from bits_per_path,
    /// and the scenario tells them apart. Without it, every setting that varies is taken as swept.
    /// </summary>
    private static string[] SweptKeys(string path, string[] columns, SavedRow[] rows)
    {
        string[] varying = [.. columns.TakeWhile(column => column != "scheme").Where(key => rows.DistinctBy(row => row[key]).Count() > 1)];
        string scenario = System.IO.Path.Combine(InputFile.Parent(path), "scenario.toml");
        if (File.Exists(scenario))
        {
            return [.. ScenarioFile.Read(scenario).Where(entry => entry.Values.Count > 1).Select(entry => entry.Key).Intersect(varying)];
        }

        IEnumerable<string> independent = varying.Where(key => key != "bits" || !columns.Contains("bits_per_path"));
        return [.. SettingTable.All.Select(setting => setting.Key).Intersect(independent).Union(independent)];
    }
}

/// <summary>One scheme at one grid point.</summary>
internal sealed class SavedRow(string path, int line, string[] columns, string[] cells)
{
    public string Scheme => this["scheme"];

    /// <summary>Whether the base station was handed the channel, so that nothing was fed back.</summary>
    public bool HasExactCsi => Scheme.Split('+')[0] is "perfect" or "delayed";

    /// <summary>Empty for a column that the run does not have.</summary>
    public string this[string column] => CsvCell.Restore(cells.ElementAtOrDefault(Array.IndexOf(columns, column)) ?? "");

    /// <summary>Some of the cells as one text, by which rows are grouped.</summary>
    public string Cells(string[] names) => string.Join('\n', names.Select(name => this[name]));

    public bool IsNumber(string column) => this[column].Length == 0 || Parse(column) is not null;

    /// <summary>NaN for an empty cell.</summary>
    public double Number(string column) => this[column].Length == 0 ? double.NaN : Parse(column)
        ?? throw InputFile.Error(path, line, $"{column} is {InputFile.Show(this[column])}, which is not a number; plot another column");

    private double? Parse(string column) =>
        double.TryParse(this[column], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
}
