using FddMimo.Antennas;
using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Reports.Figures;

/// <summary>The angular spectrum of users' pilots, with the paths that were found.</summary>
internal static class SpectrumFigure
{
    private const int MostUsers = 4;

    public static Figure Of(IReadOnlyList<(string Label, ComplexMatrix Snapshots, PathSet Paths)> users, double spacingWavelengths)
    {
        var curves = new List<Curve>();
        foreach ((int index, (string label, ComplexMatrix snapshots, PathSet paths)) in users.Take(MostUsers).Index())
        {
            var array = new AntennaArray(snapshots.Columns, 1, 1, spacingWavelengths);
            var steering = new ComplexMatrix(1, snapshots.Columns);
            curves.Add(new Curve($"user {label}", Angles.Sweep(snapshots.Columns, angle =>
            {
                // At this frequency a wavelength is one metre.
                array.Steer(Math.Sin(angle), 0, AntennaArray.SpeedOfLight, steering.Row(0));
                return RowProducts.Cross(steering, snapshots).Energy() / snapshots.Rows / snapshots.Columns / snapshots.Columns;
            }), index + 1, CurveKind.Line));
            curves.Add(new Curve(
                $"its {paths.Count} path(s)",
                [.. paths.Geometry.Select((path, l) => new Point(double.RadiansToDegrees(Math.Asin(path.Horizontal)), Scalars.PowerToDb(paths.Powers[l])))],
                index + 1,
                CurveKind.Points));
        }

        double[] peaks = [.. curves.Select(curve => curve.Points.Select(point => point.Y).DefaultIfEmpty(double.NaN).Max()).Where(double.IsFinite).DefaultIfEmpty()];
        string title = "Angular spectrum and the paths found" + (users.Count > MostUsers ? $" (first {MostUsers} of {users.Count} users)" : "");
        return new Figure("spectrum", title, Angles.Label, "Gain (dB)", curves) { YMin = peaks.Min() - 50, YMax = peaks.Max() + 5 };
    }
}
