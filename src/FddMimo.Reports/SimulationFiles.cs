using System.Text.RegularExpressions;
using FddMimo.Formats;
using FddMimo.Reports.Figures;
using FddMimo.Reports.Simulation;
using FddMimo.Simulation;

namespace FddMimo.Reports;

/// <summary>Everything that a simulation leaves for people: tables, figures, the report and the scenario.</summary>
internal static partial class SimulationFiles
{
    public const string Report = "report.html";

    /// <summary>The files that are always written.</summary>
    public static readonly string[] Names = ["results.csv", "drops.csv", "differences.csv", "scenario.toml", Report];

    /// <summary>Says that a summary lacks drops; null if it is complete.</summary>
    public static string? Partial(Summary summary) => summary.IsComplete ? null : $"partial: {summary.Drops} of {summary.Simulator.Scenario.Drops} drops";

    /// <summary>Replaces each file atomically, <c>results.csv</c> last.</summary>
    /// <param name="folder">Where to write.</param>
    /// <param name="scenario">What was run.</param>
    /// <param name="summary">Its statistics, of at least one drop.</param>
    /// <param name="drops">The drops behind them.</param>
    /// <returns>The comparison with eType II that the report leads with, if it has one.</returns>
    public static NrComparison? Write(string folder, LoadedScenario scenario, Summary summary, IEnumerable<DropResult> drops)
    {
        var grid = new ResultGrid(summary);
        var report = new SimulationReport(grid, scenario, drops);
        string[] written = [.. report.Figures.Select(figure => figure.Name + ".svg")];
        AtomicFile.WriteText(In("drops.csv"), writer => ResultCsv.Drops(writer, grid, drops));
        AtomicFile.WriteText(In("differences.csv"), writer => ResultCsv.Differences(writer, grid));
        foreach ((Figure figure, string name) in report.Figures.Zip(written))
        {
            SvgFigure.Save(figure, In(name));
        }

        AtomicFile.WriteText(In(Report), report.Page().ToString());
        AtomicFile.WriteText(In("scenario.toml"), scenario.ToToml());
        AtomicFile.WriteText(In("results.csv"), writer => ResultCsv.Results(writer, grid, Partial(summary)));

        // An earlier scenario's figures, and what a killed run left half written.
        foreach (string name in Directory.GetFiles(folder).Select(path => Path.GetFileName(path)).Where(name => Leftover().IsMatch(name)).Except(written))
        {
            File.Delete(In(name));
        }

        return report.Comparison;

        string In(string name) => Path.Combine(folder, name);
    }

    /// <summary>The report of a run that was stopped before its first drop.</summary>
    public static void WriteEmptyReport(string folder) => AtomicFile.WriteText(
        Path.Combine(folder, Report), new HtmlPage("FddMimo simulation (partial)").Notice("This report is partial: the run was stopped before any drop had finished.").ToString());

    /// <summary>Only names that a report gives, as the user's own figures may be in the folder too.</summary>
    [GeneratedRegex(@"^(((net_)?sum_rate|(rate|net_rate|sgcs|pilots)_against_bits|(sum_rate|sgcs)_against_(speed|delay))(_\d+)?\.svg"
        + @"|((net|edge)_rate_against_etype2|(sum_rate|sgcs)_over_reports|network_(layout|sir)|beams)\.svg"
        + @"|\.fddmimo-[0-9a-f]{32}\.tmp)$")]
    private static partial Regex Leftover();
}
