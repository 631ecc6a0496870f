using FddMimo.Reports.Simulation;
using FddMimo.Simulation;

namespace FddMimo.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Fair = "simulate --antennas 8 --polarizations 2 --subcarriers 8 --users 2 --reports 2 --scheduler fair --drops 2"
        + " --schemes angle-delay+zf,etype2+zf --combination 1,2,3 --bits 10,20";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    private string Page => File.ReadAllText(_folder["report.html"]);

    [Fact]
    public void The_table_against_etype2_names_the_values_at_which_other_sweeps_are_held()
    {
        const string Held = "and all rows are at downlink_dbm 30.";
        string printed = Tool.Succeed($"{Fair} --downlink-dbm 20,30 --out", _folder.Root).Out;
        Assert.Contains(Held, printed.ReplaceLineEndings(" "), StringComparison.Ordinal);
        Assert.Contains(Held, Page, StringComparison.Ordinal);
    }

    [Fact]
    public void Figures_against_speed_reach_the_largest_reports()
    {
        Tool.Succeed($"{Fair} --speed-kmh 0,3 --out", _folder.Root);
        Assert.Contains("Sum rate against speed_kmh (combination 3, bits 20)", Page, StringComparison.Ordinal);
    }

    [Fact]
    public void A_figure_says_that_a_sweep_has_more_cases_than_are_drawn()
    {
        const string Run = "simulate --antennas 8 --polarizations 2 --users 2 --drops 2 --schemes type1+zf --downlink-dbm 10:5:30 --out";
        Tool.Succeed(Run, _folder.Root);
        Assert.Contains("Only the first 4 of the sweep&#39;s 5 cases are drawn", Page, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_removes_figures_of_an_earlier_report_and_none_of_the_user()
    {
        const string Run = "simulate --antennas 8 --users 2 --drops 2 --out";
        Tool.Succeed(Run, _folder.Root);
        string own = _folder.Write("net_rate_against_speed.svg", "");
        string earlier = _folder.Write("sum_rate_against_speed_2.svg", "");
        Tool.Succeed(Run, _folder.Root);
        Assert.Equal((true, false), (File.Exists(own), File.Exists(earlier)));
    }

    [Theory]
    [InlineData(10, 1, 2)]
    [InlineData(9, 1, double.NaN)]
    [InlineData(10, 0, double.NaN)]
    public void A_share_of_the_5th_percentile_is_given_only_with_an_interval(int drops, float weakest, double share)
    {
        NetRateSample Sample(float factor)
        {
            var sample = new NetRateSample();
            for (int drop = 0; drop < drops; drop++)
            {
                float[] rates = [factor * (drop == 0 ? weakest : 1), factor * 2];
                sample.Add(new Outcome(default, rates.Sum(), 0, false, rates), new Settings());
            }

            return sample;
        }

        Assert.Equal(share, Sample(2).EdgeOver(Sample(1)).Ratio);
    }
}
