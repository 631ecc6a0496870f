using System.Numerics;
using FddMimo.Channels;
using FddMimo.Feedback;
using FddMimo.Feedback.Tracking;
using FddMimo.Numerics;

namespace FddMimo.Tests.Feedback.Tracking.AngleDelay;

public class ReportCodeTests
{
    [Theory]
    [InlineData(40)]
    [InlineData(80)]
    [InlineData(120)]
    public void The_tree_code_comes_near_the_rate_distortion_bound_and_knows_its_error(int bits)
    {
        // All 40 variances lie above the water level, so the bound is their geometric mean times 2^(-2 bits / 40), for each.
        double[] variances = [.. Enumerable.Range(0, 40).Select(i => Math.Pow(0.96, i))];
        double bound = 40 * Math.Pow(0.96, 19.5) * Math.Pow(2, -2.0 * bits / 40);
        var code = new TreeCode(variances, bits);
        var random = new DropRandom(3, bits);
        double error = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            ComplexMatrix normal = random.AddNoise(new ComplexMatrix(1, 40), 2);
            double[] values = [.. variances.Select((variance, i) => Math.Sqrt(variance) * normal[0, i].Real)];
            var report = new BitReport();
            code.Write(code.Search(values).Choices, report);
            int position = 0;
            error += code.Read(BitReport.Parse(report.ToString()), ref position).Zip(values, (a, b) => (a - b) * (a - b)).Sum() / 300;
            Assert.Equal(bits, report.Length);
        }

        Assert.InRange(Scalars.PowerToDb(error / bound), 0, 2);
        Assert.InRange(Scalars.PowerToDb(error / code.Errors.Sum()), -1, 1);
    }

    [Theory]
    [InlineData(52, 4, 3, -700)]
    [InlineData(1, 1, 0, null)]
    public void Control_bits_carry_the_whole_format(int frequencies, int stride, int first, int? threshold)
    {
        var format = new ReportFormat(new Comb(frequencies, stride, first), [9, 9, 10, 14, 14, 127], threshold);
        BitReport control = BitReport.Parse(format.Pack(40).ToString());
        ReportFormat read = ReportFormat.Unpack(control, frequencies, 40);
        Assert.Equal(format.Comb, read.Comb);
        Assert.Equal(format.Attenuations, read.Attenuations);
        Assert.Equal(threshold, read.Threshold);
        Assert.Equal(control.Length, control.FurthestRead);
    }

    [Fact]
    public void A_report_has_its_length_and_does_not_depend_on_the_oscillator()
    {
        var format = new ReportFormat(new Comb(1, 1, 0), [8, 9, 12], 0);
        Complex[] received = [new(1.2, 0.3), new(0.2, -0.1), new(-0.1, 0.2), new(0.05, 0.1)];
        for (int budget = 2; budget < 200; budget += 3)
        {
            var code = new RatioCode(format, budget);
            BitReport report = code.Encode(received);
            Assert.Equal(budget, report.Length);
            Assert.True(code.Decode(report).AboveThreshold);
            Assert.Equal(report.ToString(), code.Encode([.. received.Select(value => value * Complex.ImaginaryOne)]).ToString());
        }

        var fine = new RatioCode(format, 64);
        Assert.InRange((fine.Decode(fine.Encode(received)).Ratios.Values[1] - (received[2] / received[0])).Magnitude, 0, 1e-3);
    }
}
