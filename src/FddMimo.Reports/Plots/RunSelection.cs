using FddMimo.Formats;
using FddMimo.Reports.Simulation;
using FddMimo.Simulation;

namespace FddMimo.Reports.Plots;

/// <summary>Which rows of a run are drawn, against what, and which of them make one curve.</summary>
internal sealed class RunSelection
{
    /// <summary>As many as there are markers and dashes to tell them apart.</summary>
    private const int MostCurves = Figures.Look.Markers;

    private const int MostBars = 24;

    private readonly SavedRun _run;
    private readonly Dictionary<string, string[]> _ignored = [];

    public RunSelection(SavedRun run, PlotOptions options, List<string> notes)
    {
        _run = run;
        Schemes = [.. options.List("schemes")?.SelectMany(name => Matching("schemes", name)).Distinct() ?? AllSchemes];
        Rows = [.. run.Rows.Where(row => Schemes.Contains(row.Scheme))];
        foreach ((string key, string[] values) in options.Chosen)
        {
            Keep(key, values);
        }

        X = options.Text("x") is string x ? run.Column("x", x) : DefaultX();
        Bars = !Rows.All(row => row.IsNumber(X));
        if (Bars && X != "scheme" && !run.Swept.Contains(X))
        {
            throw new InputException($"x: {X} is neither a column of numbers nor a swept setting");
        }

        Along = Bars ? [] : options.List("along")?.Select(SweptKey).ToArray() ?? DefaultAlong();

        foreach (string scheme in Schemes)
        {
            _ignored[scheme] = [.. Across.Where(key => key != X && run.Ignores(scheme, key))];
        }

        // A figure of the whole grid may be past reading. Then the outer settings are held at their last value, one after the other.
        foreach (string key in Across.Where(key => key != X && !options.Chosen.ContainsKey(key)))
        {
            if (Curves.Count() > (Bars ? MostBars : MostCurves))
            {
                string[] values = Values(key);
                Keep(key, [values[^1]]);
                notes.Add($"only {key} = {values[^1]} is shown, of {InputFile.List(values)}; give {key} to choose others");
            }
        }
    }

    /// <summary>In the legend's order.</summary>
    public string[] Schemes { get; }

    public SavedRow[] Rows { get; private set; }

    /// <summary>The column along the x axis.</summary>
    public string X { get; }

    /// <summary>Whether x is no number, so that each row is a bar.</summary>
    public bool Bars { get; }

    /// <summary>The settings that vary along a curve.</summary>
    public string[] Along { get; } = [];

    /// <summary>The rows of each curve or bar.</summary>
    public IEnumerable<SavedRow[]> Curves => Schemes.SelectMany(CurvesOf);

    private string[] Across => [.. Varying.Except(Along).Where(key => Bars || key != X)];

    private IEnumerable<string> AllSchemes => _run.Rows.Select(row => row.Scheme).Distinct();

    private IEnumerable<string> Varying => _run.Swept.Where(key => Values(key).Length > 1);

    private IEnumerable<string> NumericSweeps => Varying.Where(key => Rows.All(row => row.IsNumber(key)));

    /// <summary>
    /// The schemes that a name stands for. A kind of CSI alone means it with <c>robust</c>, or failing that with any precoder.
    /// </summary>
    public string[] Matching(string option, string name)
    {
        string[] all = [.. AllSchemes];
        string[][] readings =
        [
            [.. all.Where(scheme => scheme.Equals(name, StringComparison.OrdinalIgnoreCase))],
            [.. all.Where(scheme => scheme.Equals(name + "+robust", StringComparison.OrdinalIgnoreCase))],
            [.. all.Where(scheme => scheme.StartsWith(name + "+", StringComparison.OrdinalIgnoreCase))],
        ];
        return Array.Find(readings, found => found.Length > 0) ?? throw new InputException(InputFile.Printable(
            $"{option}: the run has no scheme {InputFile.Show(name)}{Spelling.Suggest(name, all)}; it has {InputFile.List(all)}"));
    }

    /// <summary>
    /// The settings that vary from one curve of a scheme to the next. One that the scheme ignores is not among them, or a codebook
    /// would be labelled with a budget that it does not keep to.
    /// </summary>
    public string[] AcrossCurves(string scheme) => [.. Across.Except(_ignored[scheme])];

    private IEnumerable<SavedRow[]> CurvesOf(string scheme)
    {
        string[] across = AcrossCurves(scheme);
        SavedRow[] own = [.. Rows.Where(row => row.Scheme == scheme)];
        return own.Where(row => row.Cells(_ignored[scheme]) == own[0].Cells(_ignored[scheme]))
            .GroupBy(row => row.Cells(across), (_, curve) => curve.ToArray());
    }

    private string[] Values(string key) => [.. Rows.Select(row => row[key]).Distinct()];

    private void Keep(string key, string[] values)
    {
        if (!_run.Columns.Contains(key))
        {
            throw new InputException($"{key}: the run did not sweep it; it swept {InputFile.List(_run.Swept)}");
        }

        if (values.Except(Values(key)).FirstOrDefault() is string missing)
        {
            throw new InputException(
                InputFile.Printable($"{key}: the run has no results at {missing}; it has {InputFile.List(Values(key))}"));
        }

        Rows = [.. Rows.Where(row => values.Contains(row[key]))];
    }

    private string SweptKey(string name) => _run.Column("along", name) is string key && _run.Swept.Contains(key)
        ? key
        : throw new InputException($"along: the run did not sweep {name}; it swept {InputFile.List(_run.Swept)}");

    /// <summary>A codebook's combination is only an index, so a sweep over it is shown against the bits that were sent.</summary>
    private string DefaultX()
    {
        string? innermost = NumericSweeps.LastOrDefault();
        bool sweepsReports = Varying.Contains("combination") && (innermost is null || ResultGrid.ReportSizeKeys.Contains(innermost));
        return sweepsReports ? "feedback_bits" : innermost ?? "scheme";
    }

    private string[] DefaultAlong()
    {
        if (_run.Swept.Contains(X))
        {
            return [X];
        }

        // Bits are not a function of, say, the SNR: without a swept budget each scheme has one point.
        string[] budgets = [.. Varying.Intersect(ResultGrid.ReportSizeKeys)];
        return budgets.Length > 0 || X == "feedback_bits" ? budgets : [.. NumericSweeps.TakeLast(1)];
    }
}
