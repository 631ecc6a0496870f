using FddMimo.Reports.Figures;
using FddMimo.Reports.Simulation;

namespace FddMimo.Reports.Paper;

/// <summary>The paper's five figures on the sum rate.</summary>
internal static class RateFindings
{
    private const string Antennas = "16,32,64,128,256";
    private const string Paired = "The paired difference in bit/s/Hz is above zero by more than its interval.";

    public static Finding CsiAndPrecoder(Experiment experiment)
    {
        ResultGrid grid = experiment.Run(("antennas", Antennas), ("schemes", "perfect+wmmse,phase+robust-gpip,phase+gpip,phase+zf,geometry+zf,uplink+zf"));
        ResultGrid crowded = experiment.Run(("antennas", "64"), ("users", "64"), ("tolerance", "0.1,0.01,0.001"), ("schemes", "phase+robust-gpip"));
        return new Finding(
            AgainstAntennas("5-rate-by-csi-and-precoder", "Sum rate by CSI and precoder (15 bits)", grid),
            Claim.On("Under ZF, angles and gains are better CSI than the uplink channel.", Paired, grid.Gain("antennas", 4, 5), "N", Claim.Interval, Claim.IsPositive),
            Claim.On("Under ZF, a few bits per path raise the rate markedly.", Paired, grid.Gain("antennas", 3, 4), "N", Claim.Interval, Claim.IsPositive),
            Claim.On("Using the error covariance raises GPIP's rate.", Paired, grid.Gain("antennas", 1, 2), "N", Claim.Interval, Claim.IsPositive),
            Claim.On("Robust GPIP is comparable to WMMSE with perfect CSI.", "It reaches 90 % of it.", grid.Rates("antennas", 1).Over(grid.Rates("antennas", 0)), "N", Claim.Percent, share => share.Y >= 0.9),
            new Claim(
                "GPIP typically needs fewer than 5 iterations at N = K = 64.",
                "Mean iterations. The paper gives no tolerance, so three are tried. The figure's own runs, with 16 users, follow.",
                string.Join("; ", crowded.Result.Rows.Select(row => $"tolerance {row.Setting("tolerance")}: {Table.Fixed(row.Iterations, 1)}"))
                    + string.Concat(grid.Points.Select(point => $"; K = 16, N = {grid[point, 1].Settings.Antennas}, 0.001: {Table.Fixed(grid[point, 1].Iterations, 1)}")),
                crowded.Result.Rows.Select(row => row.Iterations < 5)));
    }

    public static Finding Codebook(Experiment experiment)
    {
        ResultGrid grid = experiment.Run(("antennas", Antennas), ("schemes", "perfect+wmmse,phase+robust-gpip,dft+gpip,phase+zf,dft+zf"));
        return new Finding(
            AgainstAntennas("6-against-dft-codebook", "Phase feedback against the DFT codebook (15 bits each)", grid),
            Claim.On("Phase feedback beats the DFT codebook, under ZF.", Paired, grid.Gain("antennas", 3, 4), "N", Claim.Interval, Claim.IsPositive),
            Claim.On("Phase feedback beats the DFT codebook, under GPIP.", Paired, grid.Gain("antennas", 1, 2), "N", Claim.Interval, Claim.IsPositive));
    }

    public static Finding Bits(Experiment experiment)
    {
        ResultGrid grid = experiment.Run(("antennas", "16,32,64,256"), ("bits", "0,5,10,15,20,25,30"), ("schemes", "perfect+wmmse,phase+robust-gpip"));
        IGrouping<string, int>[] sizes = [.. grid.Along("bits").Reverse()];
        int[] atTwenty = [.. grid.Points.Where(point => grid[point, 0].Settings.Bits == 20)];
        Curve[] curves = [.. sizes.SelectMany((size, i) => new Curve[]
        {
            new($"N = {grid[size.First(), 0].Settings.Antennas}, perfect CSI", grid.Rates("bits", 0, size), i + 1, CurveKind.Dashed),
            new($"N = {grid[size.First(), 0].Settings.Antennas}, feedback", grid.Rates("bits", 1, size), i + 1),
        })];
        Point[] leastSteps = [.. sizes.Reverse().Select(size => new Point(grid[size.First(), 0].Settings.Antennas, grid.Rates("bits", 1, size).Steps().Min(step => step.Y)))];
        return new Finding(
            new Figure("7-rate-against-bits", "Sum rate against feedback: phase+robust-gpip and perfect+wmmse", "Feedback bits per user", RateFigures.RateLabel, curves),
            Claim.On("The rate rises with the number of bits.", "The least gain from 5 more bits, in bit/s/Hz, is positive.", leastSteps, "N", step => Table.Fixed(step.Y, 2), step => step.Y > 0),
            Claim.On(
                "20 bits come close to perfect CSI, whatever the number of antennas.",
                "They reach 95 % of it.",
                grid.Rates("antennas", 1, atTwenty).Over(grid.Rates("antennas", 0, atTwenty)),
                "N",
                Claim.Percent,
                share => share.Y >= 0.95));
    }

    public static Finding EstimationErrors(Experiment experiment)
    {
        Point[] ideal = Rates("ideal", "full"), music = Rates("music", "full"), nomp = Rates("nomp", "beamformed"), kept = music.Over(ideal);
        return new Finding(
            new Figure("8-estimation-errors", "Sum rate with estimated paths (phase+robust-gpip, 15 bits)", "Antennas", RateFigures.RateLabel,
                [new("paths given", ideal, 0, CurveKind.Dashed), new("MUSIC at both ends", music, 1), new("NOMP, beamformed pilots", nomp, 2)])
            {
                DoublingX = true,
                Caption = "MUSIC at both ends is the paper's experiment. NOMP with one pilot per path is ours. Neither is told the number of paths.",
            },
            Claim.On("Estimating the paths costs little.", "95 % of the rate is kept.", kept, "N", Claim.Percent, share => share.Y >= 0.95),
            Claim.On("With enough antennas the cost is negligible.", "99 % of the rate is kept at the largest array.", kept[^1..], "N", Claim.Percent, share => share.Y >= 0.99));

        Point[] Rates(string estimator, string pilots) =>
            experiment.Run(("antennas", Antennas), ("estimator", estimator), ("downlink_pilots", pilots), ("schemes", "phase+robust-gpip")).Rates("antennas", 0);
    }

    public static Finding Paths(Experiment experiment)
    {
        (string, string)[] cell = [("paths", "1,2,3,4,5,6,8"), ("estimator", "music"), ("downlink_pilots", "full"), ("schemes", "phase+robust-gpip,perfect+wmmse")];
        ResultGrid grid = experiment.Run([.. cell, ("bits_per_path", "5")]);
        Point[] with = grid.Rates("paths", 0), without = experiment.Run([.. cell, ("bits", "0")]).Rates("paths", 0);
        Point[] lossRatio = [.. with.Zip(without, (a, b) => new Point(a.X, (with[0].Y - a.Y) / (without[0].Y - b.Y))).Skip(1)];
        return new Finding(
            new Figure("9-rate-against-paths", "Sum rate against the number of paths (64 antennas, MUSIC at both ends)", "Paths per user", RateFigures.RateLabel,
                [new("perfect CSI, WMMSE", grid.Rates("paths", 1), 0, CurveKind.Dashed), new("5 bits per path", with, 1), new("no feedback", without, 2)])
            {
                Caption = "The paper does not give the number of antennas. Its text puts the decline down to estimation errors, so paths are estimated here.",
            },
            Claim.On("The rate falls as paths are added.", "Each step, in bit/s/Hz, is negative.", with.Steps(), "L", step => Table.Fixed(step.Y, 1), step => step.Y < 0),
            Claim.On("It falls much less with feedback than without.", "The loss from one path is at most half as large.", lossRatio, "L", Claim.Percent, ratio => ratio.Y <= 0.5));
    }

    private static Figure AgainstAntennas(string name, string title, ResultGrid grid) =>
        RateFigures.SumRate(grid).Single() with { Name = name, Title = title, XLabel = "Antennas", Caption = "" };
}
