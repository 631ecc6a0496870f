using FddMimo.Channels;
using FddMimo.Feedback;
using FddMimo.Reports.Figures;
using FddMimo.Simulation;

namespace FddMimo.Reports.Simulation;

/// <summary>The figures against the bits really sent, and of the users' rates.</summary>
internal static class RateFigures
{
    public const string RateLabel = "Sum rate (bit/s/Hz)";

    /// <summary>A larger grid is left to the table.</summary>
    public const int MostPanels = 12;

    private static readonly Measure PilotCost = new(
        "pilots",
        "Pilot cost",
        "Downlink pilot symbols of the cell",
        "Per-port pilots are shared by all users; beamformed ones are not.",
        (row, x) => new Point(x, row.PilotSymbols));

    /// <summary>Rate, SGCS and pilot cost against the bits really sent, where report lengths are not simply the budget.</summary>
    public static IEnumerable<Figure> AgainstBitsSent(ResultGrid grid)
    {
        int[] schemes = [.. grid.Schemes.Where(scheme => grid.Simulator.Schemes[scheme].Feedback is not null)];
        int[] kinds = [.. schemes.DistinctBy(scheme => grid.Simulator.Schemes[scheme].Csi)];
        if (schemes.Length == 0 || (grid.Simulator.Grid.All(point => new RadioLink(point.Settings).IsLinearNarrowband)
            && !grid.Simulator.Schemes.Any(scheme => scheme.Feedback is IUsesCodebookSettings)))
        {
            yield break;
        }

        IGrouping<string, int>[] panels = [.. grid.Along(ResultGrid.ReportSizeKeys)];
        foreach ((int index, IGrouping<string, int> panel) in panels.Take(MostPanels / 3).Index())
        {
            string perfect = double.IsNaN(grid.PerfectRate(panel.First())) ? "" : $" Perfect CSI reaches {Table.Fixed(grid.PerfectRate(panel.First()), 1)} bit/s/Hz.";
            yield return Panel("rate_against_bits", Measure.SumRate, schemes, " Pilots are not charged against this rate." + perfect);
            yield return Panel("net_rate_against_bits", Measure.NetSumRate, schemes);
            yield return Panel("sgcs_against_bits", Measure.Sgcs, kinds);
            yield return Panel("pilots_against_bits", PilotCost, kinds) with { YMin = 0 };

            Figure Panel(string name, Measure measure, int[] shown, string remark = "") => new(
                Numbered(name, index),
                Joined($"{measure.Title} against the bits really sent", panel.Key),
                "Feedback bits per user",
                measure.Label,
                [.. shown.Select(scheme => new Curve(
                    shown == kinds ? grid.Simulator.Schemes[scheme].Csi : grid.Name(scheme),
                    [.. panel.Select(point => grid[point, scheme]).Select(row => measure.At(row, row.FeedbackBits)).Distinct().OrderBy(point => point.X)],
                    grid.Style(scheme)))])
            {
                Caption = measure.Caption + remark + CutNote(panels.Length, MostPanels / 3),
            };
        }
    }

    public static Figure UserRates(ResultGrid grid) => new(
        "user_rates",
        Joined("Distribution of user rates", grid.Describe(grid.Focus)),
        "User rate (bit/s/Hz)",
        "Share of users at or below",
        [.. grid.Schemes.Where(scheme => !double.IsNaN(grid[grid.Focus, scheme].SumRate)).Select(scheme =>
        {
            IReadOnlyList<long> counts = grid.Summary.Statistics(grid.Focus, scheme).Histogram;
            double total = counts.Sum(), below = 0;
            Point[] points = [new(0, 0), .. counts.Select((count, bin) => new Point((bin + 1) * RowStatistics.RateBin, (below += count) / total))];
            return new Curve(grid.Name(scheme), points, grid.Style(scheme), grid.Simulator.Schemes[scheme].Feedback is null ? CurveKind.Dashed : CurveKind.Line);
        })])
    {
        Caption = "All users of all drops, before pilots and control bits are charged, in steps of 0.1 bit/s/Hz. "
            + "A jump at zero is users that the precoder chose not to serve, or could not.",
        YMin = 0,
        YMax = 1.01,
    };

    /// <summary>For a caption: says that a sweep has more cases than are drawn, and is otherwise empty.</summary>
    public static string CutNote(int cases, int most) =>
        cases > most ? $" Only the first {most} of the sweep's {cases} cases are drawn; fddmimo plot draws any other." : "";

    public static string Joined(string title, string detail) => detail.Length == 0 ? title : $"{title} ({detail})";

    public static string Numbered(string name, int index) => index == 0 ? name : $"{name}_{index + 1}";
}
