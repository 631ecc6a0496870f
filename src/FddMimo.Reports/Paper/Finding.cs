using FddMimo.Reports.Figures;

namespace FddMimo.Reports.Paper;

/// <summary>One of the paper's figures as measured here, and the claims that the paper's text rests on it.</summary>
internal sealed record Finding(Figure Figure, params Claim[] Claims);

/// <summary>A claim, in our words, and how it fared.</summary>
/// <param name="Text">What the paper says.</param>
/// <param name="Test">How that was made checkable.</param>
/// <param name="Measured">The values that decide it.</param>
/// <param name="Cases">Whether the test is passed, for each setting that it is made at.</param>
internal sealed record Claim(string Text, string Test, string Measured, IEnumerable<bool> Cases)
{
    public string Verdict { get; } = Cases.All(passed => passed) ? "holds" : Cases.Any(passed => passed) ? "holds in part" : "does not hold";

    /// <summary>A claim that is tested on each point of a curve, whose values are all shown.</summary>
    public static Claim On(string text, string test, IEnumerable<Point> points, string axis, Func<Point, string> show, Func<Point, bool> passes) =>
        new(text, test, string.Join("; ", points.Select(point => $"{axis} = {Table.Short(point.X)}: {show(point)}")), points.Select(passes));

    public static string Percent(Point point) => Table.Fixed(100 * point.Y, 1) + " %";

    public static string Interval(Point point) => Table.Interval(point.Y, point.HalfWidth);

    /// <summary>Whether a value lies above zero by more than its interval.</summary>
    public static bool IsPositive(Point point) => point.Y > (point.HalfWidth > 0 ? point.HalfWidth : 0);
}
