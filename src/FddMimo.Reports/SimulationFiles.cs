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

    // A page with more rows than this is no use to read.
    private const int MostRows = 1000;

    /// <summary>Says that a summary lacks drops; null if it is complete.</summary>
    public static string? Partial(Summary summary) => summary.IsComplete ? null : $"partial: {summary.Drops} of {summary.Simulator.Scenario.Drops} drops";

    /// <summary>Replaces each file atomically, <c>results.csv</c> last.</summary>
    /// <param name="folder">Where to write.</param>
    /// <param name="scenario">What was run.</param>
    /// <param name="summary">Its statistics, of at least one drop.</param>
    /// <param name="drops">The drops behind them.</param>
    public static void Write(string folder, LoadedScenario scenario, Summary summary, IEnumerable<DropResult> drops)
    {
        var grid = new ResultGrid(summary);
        Figure[] rates = [.. RateFigures.SumRate(grid), .. RateFigures.AgainstBitsSent(grid)], details = [RateFigures.UserRates(grid), BeamFigure.Of(grid)];
        string[] written = [.. rates.Concat(details).Select(figure => figure.Name + ".svg")];
        AtomicFile.WriteText(In("drops.csv"), writer => ResultCsv.Drops(writer, grid, drops));
        AtomicFile.WriteText(In("differences.csv"), writer => ResultCsv.Differences(writer, grid));
        foreach ((Figure figure, string name) in rates.Concat(details).Zip(written))
        {
            SvgFigure.Save(figure, In(name));
        }

        AtomicFile.WriteText(In(Report), Page(grid, scenario, rates, details).ToString());
        AtomicFile.WriteText(In("scenario.toml"), scenario.ToToml());
        AtomicFile.WriteText(In("results.csv"), writer => ResultCsv.Results(writer, grid, Partial(summary)));

        // An earlier scenario's figures, and what a killed run left half written.
        foreach (string name in Directory.GetFiles(folder).Select(path => Path.GetFileName(path)).Where(name => Leftover().IsMatch(name)).Except(written))
        {
            File.Delete(In(name));
        }

        string In(string name) => Path.Combine(folder, name);
    }

    /// <summary>The report of a run that was stopped before its first drop.</summary>
    public static void WriteEmptyReport(string folder) => AtomicFile.WriteText(
        Path.Combine(folder, Report), new HtmlPage("FddMimo simulation (partial)").Notice("This report is partial: the run was stopped before any drop had finished.").ToString());

    private static HtmlPage Page(ResultGrid grid, LoadedScenario scenario, Figure[] rates, Figure[] details)
    {
        string? partial = Partial(grid.Summary);
        var page = new HtmlPage("FDD massive MIMO: sum rate and feedback" + (partial is null ? "" : " (partial)"));
        page.Paragraph(Overview(grid));
        IEnumerable<string> notices = (scenario.File?.Warnings ?? []).Concat(grid.Result.Warnings).Select(warning => $"Warning: {warning}.");
        foreach (string notice in partial is null ? notices : notices.Prepend($"This report is {partial}. Running the same command again resumes it."))
        {
            page.Notice(notice);
        }

        page.Heading("Sum rate");
        Array.ForEach(rates, figure => page.Figure(figure));
        if (ResultTables.BitsNeeded(grid) is Table needed)
        {
            page.Heading("Bits needed to reach 90 % and 95 % of perfect CSI")
                .Paragraph("The least budget of the sweep whose mean sum rate reaches that share of the best scheme with perfect CSI. In brackets: interpolated between budgets.")
                .Table(Capped(needed));
        }

        if (grid.Simulator.Schemes.Count > 1)
        {
            page.Heading("Paired differences")
                .Paragraph($"Sum rate less that of {grid.Name(ResultTables.Baseline(grid))}, in bit/s/Hz, with 95 % intervals. Schemes share their drops, so judge a difference by "
                    + "these intervals, not by whether two curves' intervals overlap. differences.csv has every pair.")
                .Table(Capped(ResultTables.Differences(grid)));
        }

        page.Heading("Users and beams");
        Array.ForEach(details, figure => page.Figure(figure));
        return page.Heading("Results")
            .Paragraph("Sum rate in bit/s/Hz with its 95 % interval. Bits sent and control bits are per user; pilots are the cell's downlink pilot symbols, and are not charged against the rate."
                + (grid.Result.Rows.Count > MostRows || grid.Simulator.Grid.Count > RateFigures.MostPanels ? " Figures and tables show only the start of a large grid; results.csv has all of it." : ""))
            .Table(Capped(ResultTables.Results(grid)))
            .Heading("Settings")
            .Table(ResultTables.Settings(grid.Simulator));

        static Table Capped(Table table) => table with { Rows = [.. table.Rows.Take(MostRows)] };
    }

    private static string Overview(ResultGrid grid)
    {
        Simulator simulator = grid.Simulator;
        string station = simulator.Scenario.Text("base_station") is string name ? $", base station {name}" : "";
        return $"{grid.Summary.Drops} drops of the channel {ResultTables.ChannelName(simulator)}{station}, seed {simulator.Scenario.Seed}: {Values("antennas")} antennas, {Values("users")} users, "
            + $"uplink at {Values("uplink_ghz")} GHz, downlink at {Values("downlink_ghz")} GHz and {Values("downlink_dbm")} dBm, noise {Values("noise_dbm")} dBm, estimator {Values("estimator")}. "
            + "A scheme is named by what the base station knows of the channel, then by its precoder.";

        string Values(string key) => string.Join(" / ", grid.Result.Rows.Select(row => row.Setting(key)).Distinct()
            .Select(value => key == "estimator" ? value : SettingDefinition.Spell(Math.Round(SettingDefinition.Number(value), 3))));
    }

    [GeneratedRegex(@"^((sum_rate|(rate|sgcs|pilots)_against_bits)(_\d+)?\.svg|\.fddmimo-[0-9a-f]{32}\.tmp)$")]
    private static partial Regex Leftover();
}
