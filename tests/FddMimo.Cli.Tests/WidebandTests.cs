namespace FddMimo.Cli.Tests;

/// <summary>The tool on uplink and downlink responses made by QuaDRiGa.</summary>
public class WidebandTests
{
    // The codebook figures are those of an independent implementation on the same 48 users.
    [Theory]
    [InlineData("uma_los", 0.878, 0.905, 0.933, 0.95)]
    [InlineData("uma_nlos", 0.432, 0.532, 0.614, 0.62)]
    public void Codebooks_are_as_accurate_as_another_implementation_and_60_bits_beat_them(string file, double typeOne, double small, double large, double angleDelay)
    {
        double[] sgcs = Simulate(file, "sgcs", "--users 48 --drops 1 --bits 60 --combination 1,4 --schemes type1+mrt,etype2+mrt,angle-delay+mrt").Values;
        Assert.Equal(typeOne, sgcs[0], 0.005);
        Assert.InRange(sgcs[1], small - 0.005, small + 0.03);
        Assert.InRange(sgcs[4], large - 0.005, large + 0.03);
        Assert.InRange(sgcs[2], Math.Max(angleDelay, sgcs[4]), 1);
    }

    [Theory]
    [InlineData("uma_los")]
    [InlineData("uma_nlos")]
    public void Forty_bits_reach_the_rate_of_enhanced_type_two(string file)
    {
        (double[] rates, string errors) = Simulate(file, "sum_rate", "--users 8 --drops 2 --bits 40 --schemes angle-delay+robust,etype2+robust");
        Assert.InRange(rates[0], rates[1], 2 * rates[1]);
        Assert.DoesNotContain("capture only", errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Unrelated_bands_are_warned_of_and_defeat_only_what_rests_on_the_uplink()
    {
        (double[] sgcs, string errors) = Simulate("unrelated_bands", "sgcs", "--users 16 --drops 1 --bits 60 --schemes etype2+mrt,angle-delay+mrt,phase+mrt,fetype2+mrt");
        Assert.Contains("capture only", errors, StringComparison.Ordinal);
        Assert.InRange(sgcs[0], 0.55, 1);
        Assert.All(sgcs[1..], value => Assert.InRange(value, 0, 0.25));
    }

    private static (double[] Values, string Errors) Simulate(string file, string column, string options)
    {
        using var folder = new TempFolder();
        Tool run = Tool.Succeed(
            $"simulate --downlink-dbm 46 --noise-dbm -92.3 --uplink-dbm 60 {options}", "--channel", OutsideData.Find($"data/quadriga-pairs/{file}.npz"), "--out", folder["out"]);
        return ([.. Tool.Csv(folder["out"]).Select(row => Tool.Number(row[column]))], run.Error);
    }
}
