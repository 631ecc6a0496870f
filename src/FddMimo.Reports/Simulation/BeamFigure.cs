using FddMimo.Antennas;
using FddMimo.Channels;
using FddMimo.Numerics;
using FddMimo.Precoding;
using FddMimo.Reports.Figures;
using FddMimo.Simulation;

namespace FddMimo.Reports.Simulation;

/// <summary>The beams of a few users in the first drop.</summary>
internal static class BeamFigure
{
    private const int MostUsers = 2;

    /// <summary>Of the best scheme at the focus that works without perfect CSI, if there is one.</summary>
    public static Figure Of(ResultGrid grid)
    {
        Simulator simulator = grid.Simulator;
        Scheme scheme = simulator.Schemes[grid.Schemes.MaxBy(index =>
            (!double.IsNaN(grid[grid.Focus, index].SumRate), simulator.Schemes[index].Feedback is not null, grid[grid.Focus, index].SumRate))];
        Settings settings = simulator.Grid[grid.Focus].Settings;
        var cell = Cell.Draw(simulator.Source, settings, simulator.Scenario.Seed, 0);
        UserCsi[] csi = cell.Acquire(scheme.Feedback, settings);
        ComplexMatrix beams = BandPrecoding.Precode(csi, scheme.Precoder, cell.Link, settings.Precoding, simulator.Scenario.Weights, new PrecoderWorkspace())
            .First().Precoder.Transposed();
        var curves = new List<Curve>();
        foreach ((int style, int user) in Enumerable.Range(0, beams.Rows).Where(user => beams.Row(user).Energy() > 1e-3 / beams.Rows).Take(MostUsers).Index())
        {
            Func<double, double> gain = Pattern(beams.Row(user), cell.Link);
            curves.Add(new Curve($"beam of user {user + 1}", Angles.Sweep(cell.Link.Array.Columns, angle => gain(Math.Sin(angle))), style + 1, CurveKind.Line));
            if (cell.Channels[user].DownlinkPaths is PathSet paths)
            {
                IEnumerable<double> directions = paths.Strongest(8).Select(path => paths.Geometry[path].Horizontal);
                curves.Add(new Curve("its true paths", [.. directions.Select(u => new Point(double.RadiansToDegrees(Math.Asin(u)), Scalars.PowerToDb(gain(u))))], style + 1, CurveKind.Points));
            }
        }

        double top = Scalars.PowerToDb(cell.Link.Array.Columns) + 3;
        string title = $"Beams of {scheme.Name} in the first drop" + (settings.Time.Reports > 1 ? ", from its first report" : "");
        return new Figure("beams", RateFigures.Joined(title, grid.Describe(grid.Focus)), Angles.Label, "Array gain (dB)", curves)
        {
            Caption = $"Each beam scaled to unit power, without the element's pattern{(cell.Link.IsLinearNarrowband ? "" : ", summed over rows and polarisations, at the first frequency")}. "
                + "A user's beam rises towards its own paths and dips at those of all the others.",
            YMin = top - 45,
            YMax = top,
        };
    }

    /// <summary>A beam's power gain against the horizontal direction cosine, summed over the array's rows and polarisations.</summary>
    private static Func<double, double> Pattern(ComplexSpan beam, RadioLink link)
    {
        AntennaArray array = link.Array, line = array with { Rows = 1 };
        ComplexMatrix steering = new(1, array.Columns), lines = new(array.Rows * array.Polarizations, array.Columns);
        for (int port = 0; port < array.Ports; port++)
        {
            lines[(port / array.Elements * array.Rows) + (port % array.Rows), port % array.Elements / array.Rows] = beam[port];
        }

        lines.Scale(1 / Math.Sqrt(lines.Energy()));
        return horizontal =>
        {
            // The cross product conjugates, so this is the channel itself times the beam.
            line.Steer(-horizontal, 0, link.DownlinkHz, steering.Row(0));
            return RowProducts.Cross(steering, lines).Energy();
        };
    }
}
