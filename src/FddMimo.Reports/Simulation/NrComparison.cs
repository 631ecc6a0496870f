using FddMimo.Channels;
using FddMimo.Reports.Figures;
using FddMimo.Simulation;

namespace FddMimo.Reports.Simulation;

/// <summary>
/// What engineers decide on: each scheme's mean and 5th-percentile net rate against the bits that it sends, relative to the best
/// row of <c>etype2</c>. It is made for networks and for fair scheduling, at the focus of the grid.
/// </summary>
internal sealed class NrComparison
{
    // Every user's rate is held in memory.
    private const double MostValues = 2e7;

    private readonly ResultGrid _grid;
    private readonly Entry[] _entries;
    private readonly Entry _reference;
    private readonly Dictionary<int, Point> _edges;

    private NrComparison(ResultGrid grid, Entry[] entries, Entry reference)
    {
        _grid = grid;
        _entries = entries;
        _reference = reference;
        _edges = entries.ToDictionary(entry => entry.Index, ResampledEdge);
    }

    /// <summary>The end of a sentence that names the 100 % row, and the values at which any other swept settings are held.</summary>
    public string Reference => Held.Length == 0 ? ReferenceRow : $"{ReferenceRow}, and all rows are at {Held}";

    /// <summary>Whether the 5th percentiles can be set against the reference's.</summary>
    public bool ComparesEdges => double.IsFinite(Edge(_reference).Y);

    private string Held => _grid.Describe(_grid.Focus, ResultGrid.ReportSizeKeys);

    /// <summary>Such as "etype2+robust at combination 4".</summary>
    private string ReferenceRow =>
        _reference.Row.Scheme + (_reference.Row.Settings.Codebook.Combination is int index ? $" at combination {index}" : "");

    /// <summary>Null if the run is not of that kind, has no <c>etype2</c>, or is too large.</summary>
    public static NrComparison? Of(ResultGrid grid, IEnumerable<DropResult> drops)
    {
        Settings focus = grid.Simulator.Grid[grid.Focus].Settings;
        int schemes = grid.Simulator.Schemes.Count;
        int[] points = [.. grid.Along(ResultGrid.ReportSizeKeys).First(panel => panel.Contains(grid.Focus))];
        Entry[] entries = [.. points
            .SelectMany(point => grid.Schemes.Select(scheme => (point * schemes) + scheme))
            .DistinctBy(grid.Original)
            .Select(index => new Entry(index, index % schemes, grid.Result.Rows[index], new NetRateSample()))
            .Where(entry => !double.IsNaN(entry.Row.NetSumRate))
            .OrderBy(entry => (entry.Scheme, entry.Row.FeedbackBits))];
        Entry? reference = entries.Where(entry => grid.Simulator.Schemes[entry.Scheme].Csi == "etype2").MaxBy(entry => entry.Row.NetSumRate);
        bool wanted = grid.Simulator.Source is INetworkSource || focus.Precoding.Scheduler == Scheduler.Fair;
        if (!wanted || !(reference?.Row.NetSumRate > 0) || (double)grid.Summary.Drops * entries.Length * focus.Users > MostValues)
        {
            return null;
        }

        foreach (DropResult drop in drops)
        {
            Array.ForEach(entries, entry => entry.Sample.Add(drop.Outcomes[entry.Index], entry.Row.Settings));
        }

        return new NrComparison(grid, entries, reference);
    }

    public Table Table() => new(
        ["scheme", "bits", "net rate", "mean, %", "5th perc.", "5th perc., %"],
        [.. _entries.Select(entry => (string[])
        [
            entry.Row.Scheme,
            Reports.Table.Fixed(entry.Row.FeedbackBits, 0),
            Reports.Table.Fixed(entry.Row.NetSumRate, 2),
            Text(Mean(entry)),
            Reports.Table.Fixed(entry.Row.UserRateP5, 2),
            Text(Edge(entry)),
        ])]);

    public IEnumerable<Figure> Figures()
    {
        yield return Panel("net_rate_against_etype2", "Mean net rate", Mean);
        if (ComparesEdges)
        {
            yield return Panel("edge_rate_against_etype2", "5th-percentile net rate", Edge);
        }
    }

    private static string Text(Point point) =>
        Reports.Table.Fixed(point.Y, 0) + (point.HalfWidth > 1e-9 && double.IsFinite(point.HalfWidth) ? $" ± {Reports.Table.Fixed(point.HalfWidth, 0)}" : "");

    private static Point Percent(Entry entry, (double Ratio, double HalfWidth) value) =>
        new(entry.Row.FeedbackBits, 100 * value.Ratio, double.IsFinite(value.HalfWidth) ? 100 * value.HalfWidth : double.NaN);

    private Point Mean(Entry entry) => Percent(entry, entry.Sample.MeanOver(_reference.Sample));

    private Point Edge(Entry entry) => _edges[entry.Index];

    /// <summary>There is no share where the reference's percentile is 0, as it is without fair scheduling.</summary>
    private Point ResampledEdge(Entry entry) =>
        Percent(entry, _reference.Row.UserRateP5 > 0 ? entry.Sample.EdgeOver(_reference.Sample) : (double.NaN, double.NaN));

    private Figure Panel(string name, string title, Func<Entry, Point> value)
    {
        Curve[] curves = [.. _entries
            .Where(entry => _grid.Simulator.Schemes[entry.Scheme].Feedback is not null)
            .GroupBy(entry => entry.Scheme, (scheme, entries) => new Curve(_grid.Name(scheme), [.. entries.Select(value)], _grid.Style(scheme)))];
        string perfect = _entries.Where(entry => _grid.Simulator.Schemes[entry.Scheme].IsPerfect).MaxBy(entry => entry.Row.NetSumRate) is Entry best
            ? $" Perfect CSI, which pays for no pilots, reaches {Text(value(best))} %."
            : "";
        return new Figure(
            name,
            RateFigures.Joined($"{title} relative to eType II", Held),
            "Feedback bits per user and report",
            $"{title} (% of eType II)",
            curves)
        {
            Caption = $"100 % is {ReferenceRow}, the row of etype2 with the best mean. "
                + $"The 95 % intervals are of the ratio on the same drops.{perfect}",
        };
    }

    private sealed record Entry(int Index, int Scheme, ResultRow Row, NetRateSample Sample);
}
