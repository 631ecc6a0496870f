using FddMimo.Channels;
using FddMimo.Estimation.Wideband;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// A list of components as control bits: their number, their energies, their positions along each axis that the link has, their Doppler
/// spreads and their Doppler shifts. All fields are <see cref="GolombFields"/>.
/// </summary>
/// <remarks>
/// An offset of δ resolution cells loses the share (π δ)² / 3 of a component's energy E. Positions are rounded to steps of
/// √(floor / E) cells, so the three axes together lose π² / 12 of the floor on average.
/// </remarks>
/// <param name="link">The array and the bands.</param>
/// <param name="floor">The energy that a component may lose.</param>
internal sealed class ComponentCode(RadioLink link, double floor)
{
    // No position has a step above half a cell, which is that of a component so many octaves above the floor.
    private const int CoarsestOctaves = 2;

    // Positions count from their mean, which is sent in these steps of a cell.
    private const double CentreStep = 0.125;

    // Spreads are sent in half octaves, and no smaller than this. A shift is sent as a multiple of its spread.
    private const double LeastSpreadRadPerS = 1e-3;

    private readonly Axis[] _axes = AxesOf(link);

    /// <summary>The share of a component's energy that a vector at another position misses.</summary>
    public static double MissedShare(RadioLink link, PathGeometry exact, PathGeometry rounded)
    {
        double squaredCells = AxesOf(link).Sum(axis => Math.Pow(axis.Cells(exact) - axis.Cells(rounded), 2));
        return Math.Min(1, Math.PI * Math.PI * squaredCells / 3);
    }

    /// <param name="components">Strongest first, and none below the floor.</param>
    /// <param name="control">Where to.</param>
    public void Write(Scatterer[] components, BitReport control)
    {
        control.AppendCount(components.Length, 5);
        if (components.Length == 0)
        {
            return;
        }

        // Energies are octaves above the floor, sent as rises from the weakest on.
        int[] octaves = [.. components.Select(component => (int)Math.Round(Math.Log2(component.Energy / floor)))];
        for (int k = octaves.Length - 1; k >= 0; k--)
        {
            control.AppendCount(octaves[k] - octaves.ElementAtOrDefault(k + 1));
        }

        foreach (Axis axis in _axes)
        {
            double[] cells = [.. components.Select(component => axis.Cells(component.Geometry))];
            long centre = Nearest(cells.Average() / CentreStep);
            control.AppendSigned(centre, 4);
            control.AppendList([.. cells.Select((cell, k) => Nearest((cell - (centre * CentreStep)) / Step(octaves[k])))], StepBits(octaves));
        }

        WriteDopplers([.. components.Select(component => component.Doppler)], control);
    }

    public Scatterer[] Read(BitReport control, ref int position)
    {
        var octaves = new int[control.ReadCount(ref position, 5)];
        if (octaves.Length == 0)
        {
            return [];
        }

        for (int k = octaves.Length - 1; k >= 0; k--)
        {
            octaves[k] = (int)control.ReadCount(ref position) + octaves.ElementAtOrDefault(k + 1);
        }

        var geometry = new PathGeometry[octaves.Length];
        foreach (Axis axis in _axes)
        {
            long centre = control.ReadSigned(ref position, 4);
            long[] steps = control.ReadList(ref position, StepBits(octaves));
            for (int k = 0; k < geometry.Length; k++)
            {
                geometry[k] = axis.Placed(geometry[k], (centre * CentreStep) + (steps[k] * Step(octaves[k])));
            }
        }

        Doppler[] dopplers = ReadDopplers(octaves.Length, control, ref position);
        return [.. geometry.Select((path, k) => new Scatterer(path, floor * double.Exp2(octaves[k]), dopplers[k]))];
    }

    private static void WriteDopplers(Doppler[] dopplers, BitReport control)
    {
        long[] spreads = [.. dopplers.Select(doppler => Nearest(2 * Math.Log2(Math.Max(LeastSpreadRadPerS, doppler.SpreadRadPerS))))];
        long median = spreads.Order().ElementAt(spreads.Length / 2);
        var noExtraBits = new int[dopplers.Length];
        control.AppendSigned(median, 3);
        control.AppendList([.. spreads.Select(spread => spread - median)], noExtraBits);
        control.AppendList([.. dopplers.Zip(spreads, (doppler, spread) => Nearest(doppler.ShiftRadPerS / double.Exp2(spread / 2.0)))], noExtraBits);
    }

    private static Doppler[] ReadDopplers(int count, BitReport control, ref int position)
    {
        var noExtraBits = new int[count];
        long median = control.ReadSigned(ref position, 3);
        double[] spreadsRadPerS = [.. control.ReadList(ref position, noExtraBits).Select(offset => double.Exp2((median + offset) / 2.0))];
        long[] shifts = control.ReadList(ref position, noExtraBits);
        return [.. spreadsRadPerS.Zip(shifts, (spreadRadPerS, shift) => new Doppler(shift * spreadRadPerS, spreadRadPerS))];
    }

    private static long Nearest(double value) => (long)Math.Round(value);

    /// <summary>In cells, for a component so many octaves above the floor.</summary>
    private static double Step(int octaves) => double.Exp2(-Math.Max(CoarsestOctaves, octaves) / 2.0);

    /// <summary>The bits that each component's step needs within a cell.</summary>
    private static int[] StepBits(int[] octaves) => Array.ConvertAll(octaves, own => (Math.Max(CoarsestOctaves, own) + 1) / 2);

    private static Axis[] AxesOf(RadioLink link)
    {
        PathGeometry cell = ClusterSpread.Cell(link);
        Axis[] axes =
        [
            new(link.Array.Columns, path => path.Horizontal / cell.Horizontal, (path, cells) => path with { Horizontal = cells * cell.Horizontal }),
            new(link.Array.Rows, path => path.Vertical / cell.Vertical, (path, cells) => path with { Vertical = cells * cell.Vertical }),
            new(link.Subcarriers, path => path.DelayS / cell.DelayS, (path, cells) => path with { DelayS = cells * cell.DelayS }),
        ];
        return Array.FindAll(axes, axis => axis.Samples > 1);
    }

    /// <summary>One coordinate of a component.</summary>
    /// <param name="Samples">How many the link has along it.</param>
    /// <param name="Cells">Reads it, in resolution cells.</param>
    /// <param name="Placed">Sets it.</param>
    private sealed record Axis(int Samples, Func<PathGeometry, double> Cells, Func<PathGeometry, double, PathGeometry> Placed);
}
