using FddMimo.Channels;
using FddMimo.Feedback;
using FddMimo.Feedback.Phase;
using FddMimo.Numerics;
using FddMimo.Reports.Figures;
using FddMimo.Reports.Simulation;
using FddMimo.Simulation;

namespace FddMimo.Reports.Paper;

/// <summary>The paper's four figures on the quality of the reconstructed channel.</summary>
internal static class ReconstructionFindings
{
    private const string BitsLabel = "Feedback bits per user";

    public static Finding Eta(Experiment experiment)
    {
        ResultGrid grid = experiment.Run(("paths", "1"), ("antennas", "4"), ("bits", "0,1,2,3,4,5,6,7,8"), ("schemes", "phase+mrt"));
        Point[] measured = grid.Against("bits", point => (Scalars.PowerFromDb(grid[point, 0].NmseDb), double.NaN));
        Point[] eta = [.. measured.Select(point => new Point(point.X, PhaseQuantizer.Eta((int)point.X)))];
        Point[] formula = [.. measured.Select(point => new Point(point.X, PhaseQuantizer.ErrorShare((int)point.X)))];
        return new Finding(
            new Figure("1-eta", "Phase error compensation and normalised MSE", "Bits for one path", "Value", [new("η", eta, 2), new("1 - η²", formula, 1, CurveKind.Line), new("simulated NMSE", measured, 1, CurveKind.Points)]),
            Claim.On("η tends to one as bits are added.", "η rises with every bit.", eta.Steps(), "B", step => "+" + Table.Fixed(step.Y, 4), step => step.Y > 0),
            Claim.On("A path's normalised MSE is 1 - η² (Theorem 2).", "Simulation over formula, within 10 %.", measured.Over(formula), "B", Claim.Percent, ratio => Math.Abs(ratio.Y - 1) < 0.1));
    }

    public static Finding PiecewiseLinear()
    {
        Point[] corners = [.. Enumerable.Range(0, 7).Select(bits => new Point(bits, PhaseQuantizer.ErrorShare(bits)))];
        Point[] smooth = [.. Enumerable.Range(0, 121).Select(step => new Point(step / 20.0, 1 - Math.Pow(Scalars.Sinc(Math.PI / Math.Pow(2, step / 20.0)), 2)))];
        Point[] slopes = corners.Steps();
        return new Finding(
            new Figure("2-piecewise-linear", "The normalised MSE and its piecewise-linear form", "Bits for one path", "Normalised MSE", [new("continuous", smooth, 0, CurveKind.Dashed), new("piecewise linear", corners, 1)])
            {
                Caption = "The continuous form is not convex below one bit. The piecewise-linear form is, though only just: its first two slopes are both -4/π².",
            },
            new Claim(
                "The piecewise-linear MSE is convex and strictly decreasing (Lemma 1).",
                "Every slope is negative, and none is steeper than the one before.",
                "slopes " + string.Join(", ", slopes.Select(slope => Table.Fixed(slope.Y, 4))),
                [slopes.All(slope => slope.Y < 0) && slopes.Steps().All(bend => bend.Y > -1e-12)]));
    }

    public static Finding Allocation(Experiment experiment)
    {
        ResultGrid grid = experiment.Run(("antennas", "256"), ("bits", "0,1,2,3,6,9,12,15,18,21"), ("schemes", "phase+mrt,phase-uniform+mrt"));
        Point[] optimal = Nmse(0), uniform = Nmse(1), gainDb = [.. uniform.Zip(optimal, (u, o) => new Point(u.X, u.Y - o.Y)).Skip(1)];
        Point[] gain = [.. uniform.Zip(optimal, (u, o) => new Point(u.X, Scalars.PowerFromDb(u.Y) - Scalars.PowerFromDb(o.Y))).Where(point => point.X >= 3)];
        return new Finding(
            new Figure("3-mse-by-allocation", "MSE by bit allocation (256 antennas)", BitsLabel, "NMSE (dB)",
                [new("no feedback", [.. optimal.Select(point => point with { Y = optimal[0].Y })], 0, CurveKind.Dashed), new("uniform", uniform, 2), new("optimal", optimal, 1)]),
            Claim.On("The optimal allocation beats the uniform one at every budget above zero.", "Its NMSE is lower. Our uniform split gives spare bits to the strongest paths, so one bit is spent alike.", gainDb, "B", Decibels, point => point.Y > 0),
            Claim.On("The gain is largest when bits are few.", "The difference in NMSE, not in dB, is largest at 3 or 6 bits.", gain, "B", point => Table.Fixed(point.Y, 4), _ => gain.MaxBy(point => point.Y).X <= 6),
            Claim.On("With many bits the uniform allocation becomes optimal.", "It comes within 0.5 dB.", gainDb[^2..], "B", Decibels, point => point.Y < 0.5));

        Point[] Nmse(int scheme) => grid.Against("bits", point => (grid[point, scheme].NmseDb, double.NaN));

        static string Decibels(Point point) => Table.Fixed(point.Y, 2) + " dB";
    }

    public static Finding OuterProduct(Experiment experiment)
    {
        int[] pathCounts = [1, 2, 3, 4, 5], budgets = [3, 6, 9, 12, 15, 18, 21];
        Point[][] errors = [.. pathCounts.Select(paths => OuterProductErrors(experiment, paths, budgets))];
        Point[] atMost = [.. errors.Zip(pathCounts, (curve, paths) => curve[^1] with { X = paths })];
        return new Finding(
            new Figure("4-outer-product-error", "Error of ĥĥᴴ + Φ as hhᴴ (256 antennas)", BitsLabel, "‖Δ‖² / (N Σβ²)²", [.. errors.Select((curve, i) => new Curve($"{pathCounts[i]} path(s)", curve, i))])
            {
                Caption = "The paper does not say how it normalises the error, or which path counts it shows.",
            },
            Claim.On("The approximation is exact for one path.", "The error is below 1e-12.", errors[0][..1], "B", point => Table.Fixed(point.Y, 12), point => Math.Abs(point.Y) < 1e-12),
            new Claim(
                "The error grows with the number of paths.",
                "It rises with every path, at each budget.",
                "at 9 bits: " + string.Join(", ", errors.Select(curve => Table.Fixed(curve[2].Y, 3))),
                budgets.Select((_, budget) => errors.Select(curve => curve[budget]).ToArray().Steps().All(step => step.Y > 0))),
            Claim.On("It becomes negligible as bits are added.", "It is below 0.02 at 21 bits.", atMost[1..], "L", point => Table.Fixed(point.Y, 4), point => point.Y < 0.02));
    }

    private static Point[] OuterProductErrors(Experiment experiment, int paths, int[] budgets)
    {
        var settings = new Settings { Antennas = 256, Paths = paths };
        var means = new RunningMean[budgets.Length];
        for (int drop = 0; drop < experiment.Drops; drop++)
        {
            experiment.Cancellation.ThrowIfCancellationRequested();
            var cell = Cell.Draw(new SparseSource(), settings, experiment.Seed, drop);
            for (int i = 0; i < budgets.Length; i++)
            {
                means[i].Add(cell.Acquire(FeedbackSchemes.Phase, settings with { Bits = budgets[i] }).Zip(cell.Channels, (csi, truth) =>
                {
                    // ‖h hᴴ - R‖² for R = Σ u uᴴ, without forming either.
                    ComplexMatrix rows = Semidefinite.Stack(csi.Beliefs[0].MeanRow, csi.Beliefs[0].Errors);
                    double error = Math.Pow(truth.Downlink.Energy(), 2) - (2 * RowProducts.Cross(truth.Downlink, rows).Energy()) + RowProducts.Gram(rows).Energy();
                    return Math.Max(0, error) / Math.Pow(settings.Antennas * truth.DownlinkPaths!.Powers.Sum(), 2);
                }).Average());
            }
        }

        return [.. budgets.Zip(means, (bits, mean) => new Point(bits, mean.Mean, mean.Ci95))];
    }
}
