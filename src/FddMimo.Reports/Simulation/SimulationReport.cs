using FddMimo.Formats;
using FddMimo.Reports.Figures;
using FddMimo.Simulation;

namespace FddMimo.Reports.Simulation;

/// <summary>The page of a simulation, and the figures on it.</summary>
internal sealed class SimulationReport
{
    // A page with more rows than this is no use to read.
    private const int MostRows = 1000;

    private readonly ResultGrid _grid;
    private readonly LoadedScenario _scenario;
    private readonly NrComparison? _comparison;
    private readonly Figure[] _leading;
    private readonly Figure[] _network;
    private readonly Figure[] _rates;
    private readonly Figure[] _time;
    private readonly Figure[] _details;

    public SimulationReport(ResultGrid grid, LoadedScenario scenario, IEnumerable<DropResult> drops)
    {
        _grid = grid;
        _scenario = scenario;
        _comparison = NrComparison.Of(grid, drops);
        _leading = [.. _comparison?.Figures() ?? []];
        _network = [.. NetworkFigures.Of(grid)];

        // Where one scheme sweeps bits and another combinations, only the bits really sent are a common axis.
        Figure[] byBits = [.. RateFigures.AgainstBitsSent(grid)];
        Measure[] measures = byBits.Length > 0 && grid.SweepsBothSizes && grid.Swept.Count == 2 ? [] : [Measure.SumRate, Measure.NetSumRate];
        _rates = [.. measures.SelectMany(measure => SweepFigures.Main(grid, measure)), .. byBits];
        _time = [.. SweepFigures.OfTime(grid), .. ColdStartFigures.Of(grid)];
        _details = grid.Simulator.Grid[grid.Focus].Settings.Cell.UserAntennas == 1
            ? [RateFigures.UserRates(grid), BeamFigure.Of(grid)]
            : [RateFigures.UserRates(grid)];
    }

    public IEnumerable<Figure> Figures => [.. _leading, .. _network, .. _rates, .. _time, .. _details];

    /// <summary>The table against eType II, for the runs that have one.</summary>
    public NrComparison? Comparison => _comparison;

    public HtmlPage Page()
    {
        string? partial = SimulationFiles.Partial(_grid.Summary);
        var page = new HtmlPage("FDD massive MIMO: sum rate and feedback" + (partial is null ? "" : " (partial)"));
        page.Paragraph(Overview());
        if (partial is not null)
        {
            page.Notice($"This report is {partial}. Running the same command again resumes it.");
        }

        foreach (string warning in _scenario.Warnings.Union(_grid.Result.Warnings))
        {
            page.Notice($"Warning: {warning}.");
        }

        Section(page, "Against eType II, net of overhead", _leading);
        if (_comparison is not null)
        {
            string missing = _comparison.ComparesEdges
                ? ""
                : $" Shares of the 5th percentile take {NetRateSample.LeastDropsForEdge} drops or more, and a reference well above 0.";
            page.Paragraph("Net rates in bit/s/Hz, of the sector and of its 5th-percentile user; "
                    + $"100 % is {_comparison.Reference}.{missing}")
                .Table(Capped(_comparison.Table()));
        }

        Section(page, "The network", _network);
        Section(page, "Sum rate", _rates);
        Section(page, "Time", _time);
        Comparisons(page);
        Section(page, "Users and beams", _details);
        bool isLarge = _grid.Result.Rows.Count > MostRows;
        return page.Heading("Results")
            .Paragraph("Sum rate in bit/s/Hz with its 95 % interval. Bits sent and control bits are per user and report, and pilots are the "
                + "cell's downlink pilot symbols. The net rate is what they leave."
                + (isLarge ? " Tables may show only the start of a large grid; results.csv has all of it." : ""))
            .Table(Capped(ResultTables.Results(_grid)))
            .Heading("Settings")
            .Table(ResultTables.Settings(_grid.Simulator));
    }

    private static Table Capped(Table table) => table with { Rows = [.. table.Rows.Take(MostRows)] };

    private static void Section(HtmlPage page, string heading, Figure[] figures)
    {
        if (figures.Length > 0)
        {
            page.Heading(heading);
            Array.ForEach(figures, figure => page.Figure(figure));
        }
    }

    private void Comparisons(HtmlPage page)
    {
        if (_comparison is null && ResultTables.BitsNeeded(_grid) is Table needed)
        {
            page.Heading("Bits needed to reach 90 % and 95 % of perfect CSI")
                .Paragraph("The least budget of the sweep whose mean sum rate reaches that share of the best scheme with perfect CSI. "
                    + "In brackets: interpolated between budgets.")
                .Table(Capped(needed));
        }

        if (_grid.Simulator.Schemes.Count > 1)
        {
            page.Heading("Paired differences")
                .Paragraph($"Sum rate less that of {_grid.Name(ResultTables.Baseline(_grid))}, in bit/s/Hz, with 95 % intervals. Schemes share "
                    + "their drops, so judge a difference by these intervals, not by whether two curves' intervals overlap. "
                    + "differences.csv has every pair, and the same for the net rate.")
                .Table(Capped(ResultTables.Differences(_grid)));
        }
    }

    private string Overview()
    {
        Simulator simulator = _grid.Simulator;
        string station = simulator.Scenario.Text("base_station") is string name ? $", base station {name}" : "";
        string levels = simulator.Grid.All(point => point.Settings.Radio.SnrDb is not null)
            ? $"P/σ² is {Values("snr_db")} dB"
            : $"The base station sends {Values("downlink_dbm")} dBm, the noise is {Values("noise_dbm")} dBm";
        return $"{_grid.Summary.Drops} drops of the channel {ResultTables.ChannelName(simulator)}{station}, seed {simulator.Scenario.Seed}: "
            + $"{simulator.Statement}. The uplink is at {Values("uplink_ghz")} GHz and the downlink at {Values("downlink_ghz")} GHz. "
            + $"{levels}, and the estimator is {Values("estimator")}. "
            + "A scheme is named by what the base station knows of the channel, then by its precoder.";

        string Values(string key) => string.Join(" / ", _grid.Result.Rows.Select(row => row.Setting(key)).Distinct()
            .Select(value => key == "estimator" ? value : SettingDefinition.Spell(Math.Round(SettingDefinition.Number(value), 3))));
    }
}
