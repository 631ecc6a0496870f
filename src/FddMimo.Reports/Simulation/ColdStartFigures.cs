using FddMimo.Reports.Figures;
using FddMimo.Simulation;

namespace FddMimo.Reports.Simulation;

/// <summary>Rate and SGCS report by report, from a base station that knows nothing yet.</summary>
internal static class ColdStartFigures
{
    /// <summary>At the focus of the grid; none if its drops have one report.</summary>
    public static IEnumerable<Figure> Of(ResultGrid grid)
    {
        Settings settings = grid.Simulator.Grid[grid.Focus].Settings;
        TimeSettings time = settings.Time;
        int[] reports = time.Milestones();
        if (reports.Length == 0)
        {
            return [];
        }

        string caption = "Single reports, averaged over drops, with 95 % confidence intervals. "
            + $"The tables and the other figures are means over reports {time.FirstScored + 1} to {time.Reports}.";
        string scheduling = settings.Precoding.Scheduler == Scheduler.Fair
            ? " The fair scheduler starts cold too: just after the first report it favours the users that got least, so every rate may dip."
            : "";
        return
        [
            Panel(Measure.SumRate, milestone => milestone.SumRate) with { Caption = caption + scheduling },
            Panel(Measure.Sgcs, milestone => milestone.Sgcs),
        ];

        Figure Panel(Measure measure, Func<(RunningMean SumRate, RunningMean Sgcs), RunningMean> pick) => new(
            $"{measure.Key}_over_reports",
            RateFigures.Joined($"{measure.Title} from a cold start", grid.Describe(grid.Focus)),
            "Reports so far",
            measure.Label,
            [.. grid.Schemes.Where(scheme => !double.IsNaN(grid[grid.Focus, scheme].SumRate)).Select(scheme => new Curve(
                grid.Name(scheme),
                [.. grid.Summary.Statistics(grid.Focus, scheme).Course.Select(pick).Select((mean, i) => new Point(reports[i] + 1, mean.Mean, mean.Ci95))],
                grid.Style(scheme),
                grid.Simulator.Schemes[scheme].Feedback is null ? CurveKind.Dashed : CurveKind.Marked))])
        {
            Caption = caption,
            DoublingX = true,
            YMin = 0,
        };
    }
}
