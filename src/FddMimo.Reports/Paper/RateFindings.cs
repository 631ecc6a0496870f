using FddMimo.Reports.Figures;
using FddMimo.Reports.Simulation;

namespace FddMimo.Reports.Paper;

/// <summary>The paper's five figures on the sum rate.</summary>
internal static class RateFindings
{
    private const string Proposed = "phase+robust-gpip";
    private const string PerfectLabel = "perfect CSI";

    private static readonly (string, string) Antennas = ("antennas", "16,32,64,128,256");

    public static Finding CsiAndPrecoder(Experiment experiment)
    {
        string[] schemes = [Proposed, "phase+gpip", "phase+zf", "geometry+zf", "uplink+zf"];
        Sweep sweep = experiment.Run(string.Join(',', schemes), Antennas);
        Reading[] perfect = experiment.PerfectRates(Antennas);
        Sweep tolerances = experiment.Run(Proposed, ("tolerance", "0.1,0.01,0.001"), ("antennas", "64"), ("users", "64"));
        Reading[] crowded = tolerances.Iterations(Proposed);
        return new Finding(
            AgainstAntennas("5-rate-by-csi-and-precoder", "Sum rate by CSI and precoder (15 bits)", perfect, sweep, schemes),
            Beats("Under ZF, angles and gains are better CSI than the uplink channel.", sweep, "geometry+zf", "uplink+zf"),
            Beats("Under ZF, a few bits per path raise the rate markedly.", sweep, "phase+zf", "geometry+zf"),
            Beats("Using the error covariance raises GPIP's rate.", sweep, Proposed, "phase+gpip"),
            Reaches(
                "Robust GPIP is comparable to WMMSE with perfect CSI.",
                "It reaches 90 % of the best rate with perfect CSI.",
                sweep.Rates(Proposed).Over(perfect),
                0.9),
            new Claim(
                "GPIP typically needs fewer than 5 iterations at N = K = 64.",
                "Mean iterations. The paper gives no tolerance, so three are tried. The figure's own runs, at 0.001, follow.",
                $"{Claim.List(crowded, "tolerance", Tenths)}; {Claim.List(sweep.Iterations(Proposed), "K = 16, N", Tenths)}",
                [.. crowded.Select(iterations => Claim.IsPositive(5 - iterations.Y))]));
    }

    public static Finding Codebook(Experiment experiment)
    {
        string[] schemes = [Proposed, "dft+gpip", "phase+zf", "dft+zf"];
        Sweep sweep = experiment.Run(string.Join(',', schemes), Antennas);
        Reading[] perfect = experiment.PerfectRates(Antennas);
        return new Finding(
            AgainstAntennas("6-against-dft-codebook", "Phase feedback against the DFT codebook (15 bits each)", perfect, sweep, schemes),
            Beats("Phase feedback beats the DFT codebook, under ZF.", sweep, "phase+zf", "dft+zf"),
            Beats("Phase feedback beats the DFT codebook, under GPIP.", sweep, Proposed, "dft+gpip"));
    }

    public static Finding Bits(Experiment experiment)
    {
        Reading[] perfect = [.. experiment.PerfectRates(Antennas).Where(reading => reading.X is 16 or 32 or 64 or 256)];
        List<Curve> curves = [];
        List<Reading> leastSteps = [];
        List<bool?> rises = [];
        List<Reading> atTwenty = [];
        foreach ((int index, (double antennas, Sampled best)) in perfect.Index())
        {
            Reading[] rates = experiment.Run(Proposed, ("bits", "0,5,10,15,20,25,30"), ("antennas", Table.Short(antennas))).Rates(Proposed);
            int style = perfect.Length - index;
            curves.Insert(0, new Curve($"N = {antennas}, feedback", rates.Points(), style));
            curves.Insert(0, new Curve($"N = {antennas}, {PerfectLabel}", rates.Map(_ => best).Points(), style, CurveKind.Dashed));
            leastSteps.Add(rates.Steps().MinBy(step => step.Y.Value) with { X = antennas });
            rises.Add(Claim.All(rates.Steps().Select(step => Claim.IsPositive(step.Y))));
            atTwenty.Add(new Reading(antennas, rates.At(20) / best));
        }

        const string Title = $"Sum rate against feedback: {Proposed} and {PerfectLabel}";
        return new Finding(
            new Figure("7-rate-against-bits", Title, "Feedback bits per user", RateFigures.RateLabel, curves),
            new Claim(
                "The rate rises with the number of bits.",
                "Every gain from 5 more bits is positive. The least is shown, in bit/s/Hz.",
                Claim.List([.. leastSteps], "N", Hundredths),
                rises),
            Reaches("20 bits come close to perfect CSI, whatever the number of antennas.", "They reach 95 % of it.", [.. atTwenty], 0.95));
    }

    public static Finding EstimationErrors(Experiment experiment)
    {
        Reading[] ideal = Rates("ideal", "full");
        Reading[] music = Rates("music", "full");
        Reading[] kept = music.Over(ideal);
        Curve[] curves =
        [
            new("paths given", ideal.Points(), 0, CurveKind.Dashed),
            new("MUSIC at both ends", music.Points(), 1),
            new("NOMP, beamformed pilots", Rates("nomp", "beamformed").Points(), 2),
        ];
        const string Title = $"Sum rate with estimated paths ({Proposed}, 15 bits)";
        return new Finding(
            new Figure("8-estimation-errors", Title, "Antennas", RateFigures.RateLabel, curves)
            {
                DoublingX = true,
                Caption = "MUSIC at both ends is the paper's experiment. NOMP with one pilot per path is ours. "
                    + "Neither is told the number of paths.",
            },
            Reaches("Estimating the paths costs little.", "95 % of the rate is kept.", kept, 0.95),
            Reaches("With enough antennas the cost is negligible.", "99 % of the rate is kept at the largest array.", kept[^1..], 0.99));

        Reading[] Rates(string estimator, string pilots) =>
            experiment.Run(Proposed, Antennas, ("estimator", estimator), ("downlink_pilots", pilots)).Rates(Proposed);
    }

    public static Finding Paths(Experiment experiment)
    {
        (string, string) paths = ("paths", "1,2,3,4,5,6,8");
        Reading[] with = Rates(("bits_per_path", "5"));
        Reading[] without = Rates(("bits", "0"));
        Curve[] curves =
        [
            new(PerfectLabel, experiment.PerfectRates(paths).Points(), 0, CurveKind.Dashed),
            new("5 bits per path", with.Points(), 1),
            new("no feedback", without.Points(), 2),
        ];
        const string Title = "Sum rate against the number of paths (64 antennas, MUSIC at both ends)";
        return new Finding(
            new Figure("9-rate-against-paths", Title, "Paths per user", RateFigures.RateLabel, curves)
            {
                Caption = "The paper does not give the number of antennas. Its text puts the decline down to estimation errors, "
                    + "so paths are estimated here.",
            },
            Claim.On(
                "The rate falls as paths are added.",
                "Each step, in bit/s/Hz, is negative.",
                with.Steps(),
                "L",
                Tenths,
                step => Claim.IsPositive(0 - step)),
            Claim.On(
                "It falls much less with feedback than without.",
                "The loss against one path is at most half as large.",
                Loss(with).Over(Loss(without)),
                "L",
                Claim.Percent,
                ratio => Claim.IsPositive(0.5 - ratio)));

        Reading[] Rates((string, string) budget) =>
            experiment.Run(Proposed, paths, ("estimator", "music"), ("downlink_pilots", "full"), budget).Rates(Proposed);

        static Reading[] Loss(Reading[] rates) => rates[1..].Map(rate => rates[0].Y - rate);
    }

    private static string Tenths(Sampled value) => value.Show(1);

    private static string Hundredths(Sampled value) => value.Show(2);

    private static Claim Beats(string text, Sweep sweep, string winner, string loser) => Claim.On(
        text,
        $"The rate of {winner} less that of {loser}, in bit/s/Hz, is positive.",
        sweep.Rates(winner).Less(sweep.Rates(loser)),
        "N",
        Hundredths,
        Claim.IsPositive);

    private static Claim Reaches(string text, string test, Reading[] shares, double least) =>
        Claim.On(text, test, shares, "N", Claim.Percent, share => Claim.IsPositive(share - least));

    private static Figure AgainstAntennas(string name, string title, Reading[] perfect, Sweep sweep, string[] schemes)
    {
        Curve[] curves =
        [
            new(PerfectLabel, perfect.Points(), SchemeStyle.Of("perfect"), CurveKind.Dashed),
            .. schemes.Select(scheme => new Curve(scheme, sweep.Rates(scheme).Points(), SchemeStyle.Of(scheme))),
        ];
        return new Figure(name, title, "Antennas", RateFigures.RateLabel, curves)
        {
            DoublingX = true,
            Caption = sweep.CutShortNote(),
        };
    }
}
