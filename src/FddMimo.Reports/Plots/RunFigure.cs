using FddMimo.Formats;
using FddMimo.Numerics;
using FddMimo.Reports.Figures;
using FddMimo.Simulation;

namespace FddMimo.Reports.Plots;

/// <summary>Makes the figure of a saved run. Whatever it leaves out, it says in a note.</summary>
internal sealed class RunFigure
{
    private readonly SavedRun _run;
    private readonly PlotOptions _options;
    private readonly TexLabels _labels;
    private readonly List<string> _notes;
    private readonly RunSelection _shown;
    private readonly string _y;
    private readonly Dictionary<string, string> _names = [];

    public RunFigure(SavedRun run, PlotOptions options, TexLabels labels, List<string> notes)
    {
        _run = run;
        _options = options;
        _labels = labels;
        _notes = notes;
        _shown = new RunSelection(run, options, notes);
        _y = run.Column("y", options.Text("y") ?? "sum_rate");
        foreach ((string name, string text) in options.Names)
        {
            string[] schemes = _shown.Matching("name", name);
            _names[schemes[0]] = schemes.Length == 1 ? labels.Typed(text)
                : throw new InputException($"name: {name} could be any of {InputFile.List(schemes)}; give the whole scheme");
        }
    }

    public Figure Build()
    {
        string status = _shown.Rows[0]["status"];
        if (status.StartsWith("partial", StringComparison.Ordinal))
        {
            _notes.Add($"the run is not finished ({status.Split(';')[0]})");
        }

        Curve[] curves = [.. _shown.Curves.Select(rows => _shown.Bars ? Bar(rows) : Line(rows)).Where(curve => curve.Points.Count > 0)];
        if (!curves.Any(curve => curve.Kind != CurveKind.Level && curve.Points.Any(point => double.IsFinite(point.Y))))
        {
            throw InputFile.Error(
                _run.Path, $"these schemes have no values of {_y} to draw against {_shown.X}; choose other schemes or columns");
        }

        (double xMin, double xMax) = _options.Limits("x");
        (double yMin, double yMax) = _options.Limits("y");
        double[] xs = [.. curves.SelectMany(curve => curve.Points).Select(point => point.X).Where(double.IsFinite).Distinct()];
        bool doublings = xs.Length > 2 && xs.All(double.IsPow2) && !(xMin <= 0);
        var figure = new Figure("plot", "", Label("x_label", _shown.X), Label("y_label", _y), curves)
        {
            Bars = _shown.Bars,
            DoublingX = doublings && _options.IsLog("x") != false,
            LogX = _options.IsLog("x") == true,
            LogY = _options.IsLog("y") == true,
            XMin = xMin,
            XMax = xMax,
            YMin = yMin,
            YMax = yMax,
        };
        Check(figure);
        return figure;
    }

    /// <summary>An exact channel's error is saved as a floor in dB, which is no measurement.</summary>
    private static double Value(SavedRow row, string column) =>
        column == "nmse_db" && row.Number(column) <= Scalars.PowerToDb(ResultRow.LeastNmse) + 1 ? double.NaN : row.Number(column);

    private string Label(string option, string column) =>
        _options.Text(option) is string text ? _labels.Typed(text) : ColumnLabels.Axis(column);

    private Point PointOf(SavedRow row, double x) => new(x, Value(row, _y), _options.Intervals ? row.Number(_y + "_ci95") : double.NaN);

    private Curve Bar(SavedRow[] rows)
    {
        RequireOneRowAPoint(rows);
        return new Curve(Name(rows[0]), [PointOf(rows[0], 0)], SchemeStyle.Of(rows[0].Scheme));
    }

    private Curve Line(SavedRow[] rows)
    {
        RequireOneRowAPoint(rows);
        SavedRow first = rows[0];
        int style = SchemeStyle.Of(first.Scheme);

        // Exact CSI is a bound for every amount of feedback and pilots. It is not something that is reached with none.
        bool isCost = _shown.X is "feedback_bits" or "control_bits" or "pilot_symbols";
        if (first.HasExactCsi && isCost && rows.All(row => Value(row, _y) == Value(first, _y)))
        {
            return Curve.Level(Name(first), Value(first, _y), style);
        }

        Point[] all = [.. rows.Select(row => PointOf(row, first.HasExactCsi && isCost ? double.NaN : Value(row, _shown.X)))];
        Point[] points = [.. all.Where(CanBeDrawn).Distinct().OrderBy(point => point.X)];
        int lost = all.Count(point => !CanBeDrawn(point));
        if (lost > 0)
        {
            SavedRow[] undefined = [.. rows.Where(row => row["status"].Contains("undefined", StringComparison.Ordinal))];
            string reason = undefined.Length == lost ? undefined[0]["status"] : $"{_y} or {_shown.X} has no value that the axes can show";
            _notes.Add($"{first.Scheme}: {lost} of {all.Length} points are left out ({reason})");
        }

        // A codebook's report has its own length, whatever the budget on the axis, and its legend has to say so.
        double sent = first.Number("feedback_bits");
        bool againstBudget = _shown.X is "bits" or "bits_per_path" && rows.Length > 1;
        bool ownLength = againstBudget && sent > 0 && rows.All(row => row.Number("feedback_bits") == sent);
        string always = $"always {Table.Fixed(sent, 0)} bits";
        if (ownLength && _names.ContainsKey(first.Scheme))
        {
            _notes.Add($"{first.Scheme} sends {always}, whatever the budget; say so in its name, or take feedback_bits as x");
        }

        string label = ownLength && !_names.ContainsKey(first.Scheme) ? $"{Name(first)} ({always})" : Name(first);
        bool isReference = ownLength || (againstBudget && first.HasExactCsi);
        return new Curve(label, points, style, isReference ? CurveKind.Dashed : CurveKind.Marked);
    }

    private bool CanBeDrawn(Point point) => double.IsFinite(point.X + point.Y)
        && (point.X > 0 || _options.IsLog("x") != true)
        && (point.Y > 0 || _options.IsLog("y") != true);

    /// <summary>The scheme, and the values of the settings in which its curves differ. A lone scheme is not named in each entry.</summary>
    private string Name(SavedRow row)
    {
        string[] values = [.. _shown.AcrossCurves(row.Scheme).Select(key => ColumnLabels.Value(key, row[key]))];
        bool implied = _shown.Schemes.Length == 1 && values.Length > 0 && !_names.ContainsKey(row.Scheme);
        string scheme = implied ? "" : _names.GetValueOrDefault(row.Scheme, row.Scheme);
        return string.Join(", ", values.Prepend(scheme).Where(part => part.Length > 0));
    }

    /// <summary>Rows that differ in a setting which the scenario does not list would be joined into a curve that means nothing.</summary>
    private void RequireOneRowAPoint(SavedRow[] rows)
    {
        if (rows.DistinctBy(row => row.Cells(_run.Swept)).Count() < rows.Length)
        {
            throw InputFile.Error(_run.Path, $"{rows[0].Scheme} has several rows for one point of the sweep in scenario.toml; "
                + "the two files must be of the same run, or scenario.toml absent");
        }
    }

    /// <summary>Refuses axes that mean nothing, and notes what they cut off.</summary>
    private void Check(Figure figure)
    {
        string[] notForBars = ["x_label", "x_min", "x_max", "x_scale", "y_scale", "along"];
        if (figure.Bars && Array.Find(notForBars, key => _options.Text(key) is not null) is string idle)
        {
            throw new InputException($"{idle}: it does not apply to bars, which are drawn because {_shown.X} is not a number");
        }

        Point[] points = [.. figure.Curves.SelectMany(curve => curve.Points).Where(point => double.IsFinite(point.X + point.Y))];
        int outside = points.Count(point =>
            point.X < figure.XMin || point.X > figure.XMax || point.Y < figure.YMin || point.Y > figure.YMax);
        if (outside == points.Length)
        {
            throw new InputException("no point lies within the limits of the axes; widen them");
        }

        if (outside > 0)
        {
            _notes.Add($"{outside} of {points.Length} points lie beyond the limits of the axes");
        }

        if (figure.LogY && points.Any(point => point.HalfWidth >= point.Y))
        {
            _notes.Add("an interval that reaches zero cannot be drawn on a logarithmic axis");
        }
    }
}
