using FddMimo.Reports.Figures;
using FddMimo.Simulation;

namespace FddMimo.Reports.Simulation;

/// <summary>A quantity of the results, as figures show it.</summary>
/// <param name="Key">In file names.</param>
/// <param name="Title">In titles.</param>
/// <param name="Label">On the axis.</param>
/// <param name="Caption">How it was measured.</param>
/// <param name="At">From a row and a place on the x axis to a point.</param>
internal sealed record Measure(string Key, string Title, string Label, string Caption, Func<ResultRow, double, Point> At)
{
    public static Measure SumRate { get; } = new(
        "sum_rate",
        "Sum rate",
        RateFigures.RateLabel,
        "Mean over drops, on the true channel, with 95 % confidence intervals.",
        (row, x) => new Point(x, row.SumRate, row.SumRateCi95));

    public static Measure NetSumRate { get; } = new(
        "net_sum_rate",
        "Net sum rate",
        "Net sum rate (bit/s/Hz)",
        "The sum rate times the share of the downlink that pilots and control bits leave, with 95 % confidence intervals.",
        (row, x) => new Point(x, row.NetSumRate, row.NetSumRateCi95));

    public static Measure Sgcs { get; } = new(
        "sgcs",
        "SGCS",
        "Squared cosine similarity",
        "Of the estimate and the true channel at the time of use, averaged over users and frequency. "
            + "Where users have several antennas, each layer is set against the channel's eigenvector of the same rank.",
        (row, x) => new Point(x, row.Sgcs));
}

/// <summary>The figures of a measure against a swept setting.</summary>
internal static class SweepFigures
{
    private static readonly (string Key, string Name)[] TimeAxes = [("speed_kmh", "speed"), ("feedback_delay_ms", "delay")];

    /// <summary>The measure against the innermost numeric sweep; bars if there is none.</summary>
    public static IEnumerable<Figure> Main(ResultGrid grid, Measure measure)
    {
        if (MainAxis(grid) is SettingDefinition axis)
        {
            return Against(grid, axis, grid.Along(axis.Key), measure, measure.Key, RateFigures.MostPanels);
        }

        IEnumerable<Curve> bars =
            from point in grid.Points.Take(RateFigures.MostPanels)
            from scheme in grid.Schemes
            select new Curve(RateFigures.Joined(grid.Name(scheme), grid.Describe(point)), [measure.At(grid[point, scheme], 0)], grid.Style(scheme));
        string caption = measure.Caption + RateFigures.CutNote(grid.Simulator.Grid.Count, RateFigures.MostPanels);
        return [new Figure(measure.Key, $"{measure.Title} by scheme", "", measure.Label, [.. bars]) { Bars = true, Caption = caption }];
    }

    /// <summary>Rate and SGCS against speed and against delay, where those are swept. A rate that <see cref="Main"/> shows is not shown again.</summary>
    public static IEnumerable<Figure> OfTime(ResultGrid grid) =>
        from time in TimeAxes
        from axis in grid.Swept.Where(setting => setting.Key == time.Key)
        from measure in axis == MainAxis(grid) ? new[] { Measure.Sgcs } : [Measure.SumRate, Measure.Sgcs]
        let slices = grid.Along(axis.Key).Where(slice => !grid.SweepsBothSizes || HasSizesOfFocus(grid, slice.First()))
        from figure in Against(grid, axis, slices, measure, $"{measure.Key}_against_{time.Name}", RateFigures.MostPanels / 3)
        select figure;

    /// <summary>The first pairs of a budget and a combination would fill every panel, and show the codebooks only at their worst.</summary>
    private static bool HasSizesOfFocus(ResultGrid grid, int point) => grid.Swept
        .Where(setting => ResultGrid.ReportSizeKeys.Contains(setting.Key))
        .All(setting => grid.Coordinate(point, setting) == grid.Coordinate(grid.Focus, setting));

    private static SettingDefinition? MainAxis(ResultGrid grid) =>
        grid.Swept.LastOrDefault(setting => grid.Points.All(point => char.IsAsciiDigit(grid.Coordinate(point, setting)[^1])));

    /// <summary>A panel for each slice of the grid along the axis.</summary>
    private static IEnumerable<Figure> Against(
        ResultGrid grid, SettingDefinition axis, IEnumerable<IGrouping<string, int>> all, Measure measure, string name, int mostPanels)
    {
        double[] values = [.. grid.Points.Select(X).Distinct().Order()];
        IGrouping<string, int>[] slices = [.. all.Take(mostPanels)];

        // With only one scheme there is room for all the slices in one panel.
        IEnumerable<(string Name, Curve[] Curves)> panels = grid.Simulator.Schemes.Count == 1 && slices.Length > 1
            ? [(grid.Name(0), [.. slices.Select((slice, index) => new Curve(slice.Key, Points(slice, 0), index + 1))])]
            : slices.Select(slice => (slice.Key, grid.Schemes.Select(scheme => SchemeCurve(slice, scheme)).ToArray()));
        return panels.Select((panel, index) => new Figure(
            RateFigures.Numbered(name, index),
            RateFigures.Joined($"{measure.Title} against {axis.Key}", panel.Name),
            Label(axis),
            measure.Label,
            panel.Curves)
        {
            Caption = measure.Caption + RateFigures.CutNote(all.Count(), mostPanels),
            YMin = 0,
            DoublingX = values.Length > 2 && values.All(double.IsPow2),
        });

        // A codebook's report has its own length, whatever the budget on the axis, and its legend has to say so.
        Curve SchemeCurve(IEnumerable<int> points, int index)
        {
            Scheme scheme = grid.Simulator.Schemes[index];
            double sent = grid[points.First(), index].FeedbackBits;
            bool ownLength = axis.Key is "bits" or "bits_per_path" && !scheme.UsesBudget && sent > 0;
            return new Curve(
                RateFigures.Joined(scheme.Name, ownLength ? $"always {Math.Round(sent)} bits" : ""),
                Points(points, index),
                grid.Style(index),
                scheme.Feedback is null || ownLength ? CurveKind.Dashed : CurveKind.Marked);
        }

        Point[] Points(IEnumerable<int> points, int scheme) => [.. points.OrderBy(X).Select(point => measure.At(grid[point, scheme], X(point)))];

        double X(int point) => SettingDefinition.Number(grid.Coordinate(point, axis));
    }

    private static string Label(SettingDefinition axis) => axis.Key switch
    {
        "bits" => "Feedback bits per user",
        "speed_kmh" => "Speed (km/h)",
        "feedback_delay_ms" => "Feedback delay (ms)",
        "snr_db" => "SNR (dB)",
        _ when axis.Unit is "count" or "index" || axis.Unit.Contains('|', StringComparison.Ordinal) => axis.Key,
        _ => $"{axis.Key} ({axis.Unit})",
    };
}
