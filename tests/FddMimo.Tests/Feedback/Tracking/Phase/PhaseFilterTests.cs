using System.Numerics;
using FddMimo.Channels;
using FddMimo.Feedback.Tracking.Phase;
using FddMimo.Numerics;

namespace FddMimo.Tests.Feedback.Tracking.Phase;

public class PhaseFilterTests
{
    [Fact]
    public void A_paths_gain_is_that_of_the_centre_of_a_panel_whose_rows_are_far_apart()
    {
        RadioLink link = Drops.Draw("channel=cdl-c columns=3 rows=3 stacked_elements=2 users=1").Link;
        ComplexMatrix response = new PathAtoms(link, [new PathGeometry(0.3, 0.2)], link.DownlinkHz).Response([1]);
        Assert.Equal(0, (response[0, 4] - 1).Magnitude, 1e-12);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 2)]
    public void An_answers_likelihood_is_how_often_a_noisy_user_gives_it(int bits, int zoom)
    {
        const int Trials = 4000;
        const double CentreRad = 1;
        const double Noise = 0.02;
        var quantizer = new ArcQuantizer(bits, zoom);
        var random = new DropRandom(1, 0);
        foreach (int cell in (int[])[70, 90, 200, 340])
        {
            var counts = new int[1 << bits];
            for (int trial = 0; trial < Trials; trial++)
            {
                double seenRad = (cell * OffsetGrid.CellRad) - CentreRad + (Math.Sqrt(Noise) * random.Normal());
                counts[quantizer.Index(Scalars.WrapAngle(seenRad))]++;
            }

            Assert.All(counts, (count, index) =>
                Assert.Equal((double)count / Trials, quantizer.Likelihood(index, CentreRad, Noise)[cell], 0.06));
        }
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(0.01)]
    [InlineData(5)]
    public void A_random_step_shrinks_the_mean_phasor_by_laplaces_characteristic_function(double variance)
    {
        var grid = new OffsetGrid();
        grid.Observe([.. Enumerable.Range(0, OffsetGrid.Cells).Select(cell => cell == 3 ? 1 : 1e-30)], [0]);
        grid.Loosen(variance, 0, [1]);
        Complex mean = OffsetGrid.MeanPhasor(grid.Marginal([0]));
        Assert.Equal(3 * OffsetGrid.CellRad, mean.Phase, 1e-9);
        Assert.Equal(1, ((1 / mean.Magnitude) - 1) / (variance / 2), 1e-3);
    }

    [Fact]
    public void Each_bit_halves_what_is_unknown_of_an_offset()
    {
        var random = new DropRandom(1, 0);
        for (int trial = 0; trial < 20; trial++)
        {
            double offsetRad = random.Uniform(-Math.PI, Math.PI);
            var grid = new OffsetGrid();
            for (int report = 0; report < 3; report++)
            {
                (ArcQuantizer quantizer, double centreRad) = ArcQuantizer.Choose(2, grid.Marginal([0]), 0);
                grid.Observe(quantizer.Likelihood(quantizer.Index(Scalars.WrapAngle(offsetRad - centreRad)), centreRad, 0), [0]);
            }

            double errorRad = Scalars.WrapAngle(OffsetGrid.MeanPhasor(grid.Marginal([0])).Phase - offsetRad);
            Assert.InRange(Math.Abs(errorRad), 0, (Math.PI / 64) + OffsetGrid.CellRad);
        }
    }

    [Theory]
    [InlineData(3.0, 0)]
    [InlineData(-1.0, 0.005)]
    [InlineData(0.5, 0.05)]
    public void A_trend_predicts_a_curved_phase_better_than_one_sounding_shows_it_and_knows_its_error(double rate, double bend)
    {
        const double Noise = 1e-3;
        var random = new DropRandom(1, 0);
        double[] steps = [.. Enumerable.Range(0, 32).Select(step => (double)step)];
        double Truth(double step) => 2 + (rate * step) + (bend * step * step / 2);
        List<double> errors = [];
        List<double> predicted = [];
        for (int trial = 0; trial < 300; trial++)
        {
            Complex[] products = [.. steps.Select(step => Scalars.Phasor(Truth(step) + (Math.Sqrt(Noise) * random.Normal())))];
            (double phaseRad, double variance) = new PhaseTrend(products, steps, Noise).At(0.5);
            errors.Add(Math.Pow(Scalars.WrapAngle(phaseRad - Truth(31.5)), 2));
            predicted.Add(variance);
        }

        Assert.InRange(errors.Average(), 0, Noise);
        Assert.InRange(Scalars.PowerToDb(errors.Average() / predicted.Average()), -2, 2);
    }
}
