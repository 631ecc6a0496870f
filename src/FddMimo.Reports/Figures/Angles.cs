using FddMimo.Numerics;

namespace FddMimo.Reports.Figures;

/// <summary>Curves of power against angle.</summary>
internal static class Angles
{
    public const string Label = "Angle from broadside (degrees)";

    /// <summary>A power in dB from -90° to 90°, in steps fine enough for the array's lobes.</summary>
    public static Point[] Sweep(int columns, Func<double, double> powerAtRad)
    {
        int steps = Math.Clamp(12 * columns, 360, 3600);
        return [.. Enumerable.Range(0, steps + 1).Select(step => (180.0 * step / steps) - 90)
            .Select(degrees => new Point(degrees, Scalars.PowerToDb(Math.Max(powerAtRad(double.DegreesToRadians(degrees)), 1e-40))))];
    }
}
