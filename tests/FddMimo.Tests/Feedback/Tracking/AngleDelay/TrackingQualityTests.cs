using static FddMimo.Tests.Feedback.Tracking.AngleDelay.TrackedRun;

namespace FddMimo.Tests.Feedback.Tracking.AngleDelay;

public class TrackingQualityTests
{
    [Theory]
    [InlineData("speed_kmh=3 bits=40", 0.97)]
    [InlineData("speed_kmh=3 bits=40 report_loss=0.3", 0.95)]
    [InlineData("speed_kmh=3 bits=40 uplink_period_ms=1", 0.97)]
    [InlineData("speed_kmh=3 bits=40 uplink_period_ms=15", 0.95)]
    [InlineData("speed_kmh=3 bits=40 feedback_delay_ms=12", 0.96)]
    [InlineData("speed_kmh=0 bits=20 feedback_delay_ms=0", 0.97)]
    [InlineData("speed_kmh=30 bits=40", 0.7)]
    [InlineData("downlink_pilots=full speed_kmh=3 bits=40", 0.97)]
    [InlineData("downlink_pilots=full speed_kmh=3 bits=40 report_loss=0.3", 0.95)]
    [InlineData("downlink_pilots=full speed_kmh=3 bits=40 uplink_period_ms=15", 0.95)]
    [InlineData("downlink_pilots=full speed_kmh=3 bits=200 downlink_dbm=10", 0.85)]
    [InlineData("downlink_pilots=full speed_kmh=0 bits=20 feedback_delay_ms=0", 0.97)]
    [InlineData("downlink_pilots=full speed_kmh=30 bits=40", 0.7)]
    public void Reports_add_up_and_the_error_covariance_is_honest(string settings, double leastSgcs)
    {
        TrackedReport[] reports = From(16, Cdl + "users=3 reports=28 " + settings);
        Assert.InRange(reports.Sgcs(), leastSgcs, 1);
        Assert.InRange(reports.HonestyDb(), -2, 2);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    public void From_a_cold_start_it_is_level_with_angle_delay_and_then_ahead(int speedKmh)
    {
        string scenario = Cdl + $"users=12 reports=3 bits=40 speed_kmh={speedKmh}";
        double[] tracked = [.. Reports(scenario).Select(users => users.Sgcs())];
        double[] memoryless = [.. Reports(scenario, "angle-delay").Select(users => users.Sgcs())];
        Assert.InRange(tracked[0], memoryless[0] - 0.02, 1);
        Assert.InRange(tracked[1], memoryless[1] + 0.02, 1);
        Assert.InRange(tracked[2], memoryless[2] + 0.02, 1);
    }

    [Theory]
    [InlineData("ideal")]
    [InlineData("nomp")]
    [InlineData("ideal downlink_pilots=full")]
    [InlineData("nomp downlink_pilots=full")]
    public void Lone_rays_are_followed_almost_exactly(string estimator) =>
        Assert.InRange(From(12, $"users=6 reports=20 speed_kmh=3 feedback_delay_ms=5 estimator={estimator}").Sgcs(), 0.995, 1);

    [Theory]
    [InlineData("beamformed")]
    [InlineData("full")]
    public void Where_doppler_shifts_alias_the_errors_grow_to_match(string pilots)
    {
        TrackedReport[] reports = From(12, $"users=16 reports=30 speed_kmh=30 feedback_delay_ms=5 downlink_pilots={pilots}");
        Assert.InRange(reports.Average(report => report.TrueError), 0.1, 1);
        Assert.InRange(reports.HonestyDb(), -2, 2);
    }

    [Theory]
    [InlineData("beamformed")]
    [InlineData("full")]
    public void Two_thousand_reports_neither_drift_nor_diverge(string pilots)
    {
        TrackedReport[] reports = From(
            0, Cdl + $"columns=4 rows=1 subcarriers=6 users=1 reports=2000 bits=24 speed_kmh=3 report_loss=0.1 downlink_pilots={pilots}");
        TrackedReport[] early = reports[100..600];
        TrackedReport[] late = reports[1500..];
        Assert.InRange(late.Sgcs(), 0.97, 1);
        Assert.InRange((1 - late.Sgcs()) / (1 - early.Sgcs()), 0, 1.5);
        Assert.InRange(late.HonestyDb(), -2, 2);
    }

    [Theory]
    [InlineData("bits=0")]
    [InlineData("bits=1")]
    [InlineData("bits=3000")]
    [InlineData("bits_per_path=3")]
    [InlineData("antennas=1")]
    [InlineData("paths=1")]
    [InlineData("estimator=esprit")]
    [InlineData("estimator=nomp uplink_dbm=-80")]
    [InlineData("downlink_dbm=-80")]
    [InlineData("downlink_dbm=150 bits=300")]
    [InlineData("report_loss=0.99")]
    [InlineData("feedback_delay_ms=500")]
    [InlineData("polarizations=2 rows=2 subcarriers=7")]
    [InlineData("channel=cdl-d antennas=8 estimator=ideal speed_kmh=0 bits=500")]
    [InlineData("channel=cdl-b antennas=1 subcarriers=30 speed_kmh=300")]
    public void Any_link_and_budget_give_finite_beliefs(string settings)
    {
        string scenario = "antennas=16 users=2 reports=12 speed_kmh=3 feedback_delay_ms=2 " + settings;
        foreach (TrackedReport report in From(0, scenario).Concat(From(0, scenario + " downlink_pilots=full")))
        {
            Assert.InRange(report.Sgcs, 0, 1 + 1e-9);
            Assert.True(double.IsFinite(report.TrueError + report.PredictedError));
        }
    }
}
