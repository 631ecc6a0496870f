namespace FddMimo.Reports.Figures;

/// <summary>What a figure shows, apart from how it is drawn.</summary>
/// <param name="Name">Its file name, without extension.</param>
/// <param name="Title">Drawn above it.</param>
/// <param name="XLabel">With the unit.</param>
/// <param name="YLabel">With the unit.</param>
/// <param name="Curves">In the legend's order.</param>
internal sealed record Figure(string Name, string Title, string XLabel, string YLabel, IReadOnlyList<Curve> Curves)
{
    /// <summary>How to read it, for the page it stands on.</summary>
    public string Caption { get; init; } = "";

    /// <summary>Spaces the x axis by doublings.</summary>
    public bool DoublingX { get; init; }

    /// <summary>Draws each curve's one point as a horizontal bar of length y.</summary>
    public bool Bars { get; init; }

    public double YMin { get; init; } = double.NaN;

    public double YMax { get; init; } = double.NaN;
}

/// <summary>One series of a figure. Points without a finite y are left out.</summary>
/// <param name="Label">Its legend entry; empty for none.</param>
/// <param name="Points">By rising x.</param>
/// <param name="Style">Picks colour and marker, so that a scheme looks alike in every figure.</param>
/// <param name="Kind">How the points are drawn.</param>
internal sealed record Curve(string Label, IReadOnlyList<Point> Points, int Style, CurveKind Kind = CurveKind.Marked);

/// <summary>A value, with the half-width of its 95 % interval if it has one.</summary>
internal readonly record struct Point(double X, double Y, double HalfWidth = double.NaN);

internal enum CurveKind
{
    /// <summary>A line through marked points.</summary>
    Marked,

    /// <summary>A plain line.</summary>
    Line,

    /// <summary>A dashed line, for a reference.</summary>
    Dashed,

    /// <summary>Marked points alone.</summary>
    Points,
}
