using FddMimo.Reports.Figures;
using FddMimo.Reports.Simulation;
using FddMimo.Simulation;

namespace FddMimo.Reports.Paper;

/// <summary>Runs variations of the baseline cell with one seed and number of drops.</summary>
internal sealed class Experiment(Scenario common, CancellationToken cancellation)
{
    public long Seed => common.Seed;

    public int Drops => common.Drops;

    public CancellationToken Cancellation => cancellation;

    public ResultGrid Run(params (string Key, string Values)[] settings)
    {
        var simulator = new Simulator(settings.Aggregate(common.Copy(), (scenario, setting) => scenario.Set(setting.Key, setting.Values)));
        return new ResultGrid(simulator.Summarize(null, cancellation));
    }
}

/// <summary>Curves out of a grid whose innermost or only sweep is the x axis.</summary>
internal static class GridCurves
{
    /// <summary>A value at each of the given grid points (by default all), against a key.</summary>
    public static Point[] Against(this ResultGrid grid, string key, Func<int, (double Y, double HalfWidth)> value, IEnumerable<int>? points = null) =>
        [.. (points ?? grid.Points).Select(point => new Point(SettingDefinition.Number(grid[point, 0].Setting(key)), value(point).Y, value(point).HalfWidth))];

    public static Point[] Rates(this ResultGrid grid, string key, int scheme, IEnumerable<int>? points = null) =>
        grid.Against(key, point => (grid[point, scheme].SumRate, grid[point, scheme].SumRateCi95), points);

    /// <summary>One scheme's rate less another's, with the paired interval.</summary>
    public static Point[] Gain(this ResultGrid grid, string key, int scheme, int over) =>
        grid.Against(key, point => (grid.Summary.Difference(point, scheme, over).Mean, grid.Summary.Difference(point, scheme, over).Ci95));

    public static Point[] Over(this Point[] values, Point[] references) => [.. values.Zip(references, (value, reference) => new Point(value.X, value.Y / reference.Y))];

    /// <summary>The change from each point to the next, placed at the later one.</summary>
    public static Point[] Steps(this IReadOnlyList<Point> values) => [.. values.Zip(values.Skip(1), (before, after) => new Point(after.X, after.Y - before.Y))];
}
