using FddMimo.Reports.Simulation;
using FddMimo.Simulation;

namespace FddMimo.Cli.Tests;

public sealed class TimeTests : IDisposable
{
    private const string Moving = "simulate --antennas 8 --users 3 --speed-kmh 0,3 --feedback-delay-ms 0:5:5 --reports 6 --report-loss 0.2"
        + " --schemes perfect,delayed,relative-phase";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_campaign_with_time_resumes_to_the_same_bytes_on_any_number_of_threads()
    {
        Tool.Succeed($"{Moving} --drops 2 --threads 1 --out", _folder["resumed"]);
        Assert.Contains("resuming: 2 drops", Tool.Succeed($"{Moving} --drops 5 --threads 1 --out", _folder["resumed"]).Error, StringComparison.Ordinal);
        Tool.Succeed($"{Moving} --drops 5 --threads 2 --out", _folder["straight"]);
        string[] names =
        [
            "results.csv", "drops.csv", "report.html", "sum_rate.svg", "net_sum_rate.svg", "sgcs_against_speed.svg",
            "sum_rate_against_delay.svg", "sgcs_against_delay.svg", "sum_rate_over_reports.svg", "sgcs_over_reports.svg",
        ];
        Assert.All(names, name => Tool.AssertSameFile(_folder["straight"], _folder["resumed"], name));
    }

    [Fact]
    public void A_run_states_what_it_understood_and_its_table_fits_80_columns()
    {
        Tool run = Tool.Succeed($"{Moving} --drops 2 --out", _folder.Root);
        Assert.StartsWith("3 users, 8 antennas; SNR per user ", run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("warning", run.Error, StringComparison.Ordinal);
        Assert.All(run.Out.Split('\n').Where(line => !line.StartsWith("Report", StringComparison.Ordinal)), line => Assert.InRange(line.Length, 0, 80));
    }

    [Fact]
    public void A_sweep_of_snr_that_includes_its_default_reruns_from_its_scenario()
    {
        Tool.Succeed("simulate --channel rayleigh --antennas 4 --users 2 --snr-db off,20 --drops 2 --out", _folder["first"]);
        Tool.Succeed("simulate", _folder["first/scenario.toml"], "--out", _folder["again"]);
        Tool.AssertSameFile(_folder["first"], _folder["again"], "results.csv");
    }

    [Fact]
    public void The_columns_of_release_1_0_keep_their_places()
    {
        Tool.Succeed("simulate --antennas 8 --users 2 --bits 3,9 --drops 2 --out", _folder.Root);
        string stored = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1", "results.csv")).First();
        Assert.StartsWith($"{stored},net_sum_rate,net_sum_rate_ci95,user_rate_p5,unserved_share", File.ReadLines(_folder["results.csv"]).First(), StringComparison.Ordinal);
    }

    [Fact]
    public void Progress_shows_within_one_long_item_when_piped()
    {
        using var log = new SignallingWriter();
        new Terminal(TextWriter.Null, log, default).Count("drops", 2, 0, _ => log.Written.Wait(TimeSpan.FromMinutes(1)), () => 0.5);
        Assert.StartsWith("0 of 2 drops (25 % of the work)", log.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Ratios_against_a_reference_have_the_intervals_of_paired_drops()
    {
        NetRateSample Sample(Func<int, float> factor)
        {
            var sample = new NetRateSample();
            for (int drop = 0; drop < 10; drop++)
            {
                float[] rates = [.. Enumerable.Range(1, 4).Select(user => factor(drop) * (user + (drop / 2)))];
                sample.Add(new Outcome(default, rates.Sum(), 0, false, rates), new Settings());
            }

            return sample;
        }

        NetRateSample reference = Sample(_ => 1);
        Assert.Equal((2, 0), Sample(_ => 2).MeanOver(reference));
        Assert.Equal((2, 0), Sample(_ => 2).EdgeOver(reference));

        // The drops' sums are 10, 10, 14, 14, ..., 26, 26, and the residuals are half of them with alternating signs.
        (double ratio, double halfWidth) = Sample(drop => drop % 2 == 0 ? 0.5f : 1.5f).MeanOver(reference);
        Assert.Equal(1, ratio, 1e-12);
        Assert.Equal(2.262157 * Math.Sqrt(2 * (25 + 49 + 81 + 121 + 169) / 9.0 / 10) / 18, halfWidth, 1e-4);
    }

    private sealed class SignallingWriter : StringWriter
    {
        public ManualResetEventSlim Written { get; } = new();

        public override void WriteLine(string? value)
        {
            base.WriteLine(value);
            Written.Set();
        }
    }
}
