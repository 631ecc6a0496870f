using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Feedback;
using FddMimo.Feedback.Phase;
using FddMimo.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FddMimo.Tests.Feedback;

/// <summary>The paper's theorems against brute force and Monte Carlo.</summary>
public class PhaseTheoryTests
{
    private static readonly double[] Amplitudes = [0.5, 1, 0.7], AnglesRad = [-0.6, 0.1, 0.5];

    [Fact]
    public void The_allocation_equals_exhaustive_search()
    {
        var random = new DropRandom(5, 0);
        for (int trial = 0; trial < 200; trial++)
        {
            double[] powers = [.. Enumerable.Range(0, 1 + (trial % 4)).Select(_ => Math.Pow(10, random.Uniform(-3, 0)))];
            int budget = trial % 15;
            int[] bits = BitAllocation.Greedy(powers, budget);
            Assert.Equal(budget, bits.Sum());
            Assert.Equal(Splits(powers.Length, budget).Min(Mse), Mse(bits), 1e-14);

            double Mse(int[] split) => split.Select((b, l) => powers[l] * (1 - Math.Pow(b == 0 ? 0 : Math.Sin(Math.PI / (1 << b)) * (1 << b) / Math.PI, 2))).Sum();
        }

        static IEnumerable<int[]> Splits(int parts, int budget) => parts == 1 ? [[budget]]
            : Enumerable.Range(0, budget + 1).SelectMany(first => Splits(parts - 1, budget - first).Select(rest => (int[])[first, .. rest]));
    }

    [Fact]
    public void Ties_go_to_the_lower_index_and_large_budgets_stay_balanced()
    {
        Assert.Equal([2, 1, 0], BitAllocation.Greedy([1, 1, 1], 3));
        Assert.Equal([2, 3, 2], BitAllocation.Even([1, 5, 2], 7));

        // Each bit quarters the error, so a path 16 times stronger gets two more.
        Assert.Equal([4999, 5001], BitAllocation.Greedy([1, 16], 10_000));
        Assert.Equal(1, PhaseQuantizer.ErrorShare(60) / (Math.Pow(Math.PI / Math.Pow(2, 60), 2) / 3), 1e-14);
        Assert.Equal(1 - Math.Pow(PhaseQuantizer.Eta(6), 2), PhaseQuantizer.ErrorShare(6), 1e-15);
    }

    [Theory]
    [InlineData(359, 3, "000")]
    [InlineData(-44, 3, "111")]
    [InlineData(181, 1, "1")]
    [InlineData(450, 2, "01")]
    public void A_phase_goes_to_the_nearest_point_on_the_circle(double degrees, int bits, string expected)
    {
        var report = new BitReport();
        PhaseQuantizer.Write(double.DegreesToRadians(degrees), bits, report);
        Assert.Equal(expected, report.ToString());
        Assert.Equal(expected, BitReport.Parse(expected).ToString());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    [InlineData(11)]
    public void Theorem_2_and_Lemma_2_give_the_error_and_its_covariance(int budget)
    {
        const int Antennas = 6, Trials = 20_000;
        Matrix<Complex> covariance = Matrix<Complex>.Build.Dense(Antennas, Antennas), believed = covariance;
        foreach ((Matrix<Complex> h, Belief belief, _) in Exchanges(FeedbackSchemes.Phase, Antennas, budget, Trials))
        {
            Matrix<Complex> error = h - Row(belief.Mean());
            covariance += error.ConjugateTransposeThisAndMultiply(error) / Trials;
            believed = Covariance(belief.Errors);
        }

        int[] bits = BitAllocation.Greedy([.. Amplitudes.Select(beta => beta * beta)], budget);
        double mse = Antennas * Amplitudes.Select((beta, l) => beta * beta * (1 - Math.Pow(PhaseQuantizer.Eta(bits[l]), 2))).Sum();
        Assert.Equal(1, covariance.Trace().Real / mse, 0.02);
        Oracle.AssertClose(believed, covariance, 0.03);
    }

    [Fact]
    public void Lemma_3_holds_with_its_sum_over_unordered_pairs()
    {
        const int Antennas = 4096;
        int[] bits = BitAllocation.Greedy([.. Amplitudes.Select(beta => beta * beta)], 5);
        foreach ((Matrix<Complex> h, Belief belief, double[] phases) in Exchanges(FeedbackSchemes.Phase, Antennas, 5, 20))
        {
            // ‖h hᴴ - R‖² for R = Σ u uᴴ, without forming either.
            Matrix<Complex> u = belief.Moment!.Dense();
            double error = Math.Pow(h.FrobeniusNorm(), 4) - (2 * Math.Pow((u * h.ConjugateTranspose()).FrobeniusNorm(), 2)) + Math.Pow((u * u.ConjugateTranspose()).FrobeniusNorm(), 2);
            double[] delta = [.. phases.Select((phase, l) => phase - PhaseQuantizer.Write(phase, bits[l], new BitReport()))];
            double expected = (
                from l in Enumerable.Range(0, 3)
                from m in Enumerable.Range(0, l)
                let eta = PhaseQuantizer.Eta(bits[l]) * PhaseQuantizer.Eta(bits[m])
                select Math.Pow(Amplitudes[l] * Amplitudes[m], 2) * ((2 * (1 + (eta * eta))) - (4 * eta * Math.Cos(delta[l] - delta[m])))).Sum();
            Assert.Equal(expected, error / Antennas / Antennas, 0.005);
        }
    }

    [Theory]
    [InlineData("phase", 4)]
    [InlineData("relative-phase", 0)]
    [InlineData("relative-phase", 2)]
    [InlineData("relative-phase", 5)]
    public void The_belief_is_the_true_second_moment_given_the_report(string csi, int budget)
    {
        IFeedbackScheme scheme = csi == "phase" ? FeedbackSchemes.Phase : FeedbackSchemes.RelativePhase;
        var groups = Exchanges(scheme, 5, budget, 2000 << budget).GroupBy(exchange => exchange.Belief.Mean()[1]).ToArray();
        Assert.InRange(groups.Length, (1 << budget) * 3 / 4, 1 << budget);
        foreach (var group in groups)
        {
            Belief belief = group.First().Belief;
            Matrix<Complex> measured = group.Select(exchange => exchange.Channel.ConjugateTransposeThisAndMultiply(exchange.Channel)).Aggregate((a, b) => a + b) / group.Count();
            Matrix<Complex> believed = Covariance(belief.MeanRow) + Covariance(belief.Errors);
            Oracle.AssertClose(believed, Covariance(belief.Moment ?? Semidefinite.Stack(belief.MeanRow, belief.Errors)));

            // The sample mean of h hᴴ scatters by about √(2 ‖h‖² ‖error‖² / samples).
            Assert.InRange((measured - believed).FrobeniusNorm(), 0, 4 * Math.Sqrt(2 * believed.Trace().Real * belief.Errors.Energy() / group.Count()));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(7)]
    [InlineData(12)]
    public void The_dft_search_equals_trying_every_beam(int bits)
    {
        var random = new DropRandom(6, bits);
        for (int trial = 0; trial < 30; trial++)
        {
            ComplexMatrix h = random.Gaussian(1, 11);
            int best = Enumerable.Range(0, 1 << bits).MaxBy(beam =>
                Enumerable.Range(0, 11).Select(n => h[0, n] * Complex.FromPolarCoordinates(1, 2 * Math.PI * n * beam / (1 << bits))).Aggregate(Complex.Add).Magnitude);
            Assert.Equal(best, DftFeedback.Search(h, bits).Beam);
        }
    }

    private static Matrix<Complex> Row(Complex[] values) => Matrix<Complex>.Build.DenseOfRowArrays(values);

    private static Matrix<Complex> Covariance(ComplexMatrix rows) => rows.Dense().ConjugateTransposeThisAndMultiply(rows.Dense());

    /// <summary>The three steps of a scheme on the same paths with fresh downlink phases.</summary>
    private static IEnumerable<(Matrix<Complex> Channel, Belief Belief, double[] Phases)> Exchanges(IFeedbackScheme scheme, int antennas, int budget, int trials)
    {
        var settings = new Settings { Antennas = antennas, Bits = budget };
        var random = new DropRandom(7, budget);
        var paths = new PathSet([.. AnglesRad.Select(angle => new PathGeometry(Math.Sin(angle)))], ComplexMatrix.FromRow([.. Amplitudes.Select(beta => (Complex)beta)]).Transposed());
        FeedbackPlan plan = scheme.Plan(new UplinkEstimate(new RadioLink(settings), paths), settings);
        Matrix<Complex> steering = Matrix<Complex>.Build.DenseOfRowArrays(AnglesRad.Select(angle => Oracle.Steering(antennas, angle)));
        for (int trial = 0; trial < trials; trial++)
        {
            Complex[] gains = [.. Amplitudes.Select(beta => beta * random.Phasor())];
            BitReport report = plan.Encode(ComplexMatrix.FromRow(gains).Transposed());
            Assert.Equal(budget, report.Length);
            yield return (Row(gains) * steering, plan.Decode(BitReport.Parse(report.ToString()))[0], [.. gains.Select(gain => gain.Phase)]);
        }
    }
}
