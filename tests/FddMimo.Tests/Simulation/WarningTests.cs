using FddMimo.Simulation;

namespace FddMimo.Tests.Simulation;

public sealed class WarningTests
{
    [Theory]
    [InlineData("noise_dbm=-200", "no real link has")]
    [InlineData("channel=rayleigh noise_dbm=-94", "no real link has")]
    [InlineData("downlink_dbm=10 noise_dbm=0", "rate is nearly 0")]
    [InlineData("estimator=nomp uplink_dbm=-60", "raise uplink_dbm")]
    [InlineData("antennas=4", "far outnumber")]
    [InlineData("path_loss=rma downlink_ghz=90", "0.5 to 30 GHz")]
    [InlineData("downlink_ghz=0.2", "0.5 to 100 GHz")]
    [InlineData("downlink_ghz=3.5 estimator=nomp", "--uplink-ghz")]
    [InlineData("channel=cdl-c antennas=8 subcarriers=3 subcarrier_khz=900000", "tenth of the carrier")]
    [InlineData("antennas=256 subcarriers=16 subcarrier_khz=125000 downlink_ghz=28 uplink_ghz=25", "set beam_squint to on")]
    [InlineData("feedback_delay_ms=5", "stand still")]
    [InlineData("speed_kmh=3", "used at once")]
    [InlineData("speed_kmh=30 feedback_delay_ms=2 users=1 schemes=tracked-phase", "Doppler shift aliases")]
    [InlineData("channel=uma outdoor_speed_kmh=120 feedback_delay_ms=2 users=1 antennas=8 schemes=tracked-phase", "Doppler shift aliases")]
    [InlineData("channel=uma speed_kmh=3,30 outdoor_speed_kmh=30 feedback_delay_ms=5", "speed_kmh has no effect; set indoor_share")]
    [InlineData("channel=uma indoor_share=1 outdoor_speed_kmh=30 feedback_delay_ms=5", "outdoor_speed_kmh has no effect")]
    [InlineData("channel=uma indoor_share=1 outdoor_speed_kmh=30 feedback_delay_ms=5", "stand still")]
    [InlineData("uplink_period_ms=1", "uplink_period_ms has no effect")]
    [InlineData("scheduler=fair reports=6", "weights swing")]
    [InlineData("scheduler=fair reports=20 warmup_reports=0", "weights swing")]
    [InlineData("channel=rayleigh line_of_sight=always", "line_of_sight has no effect")]
    [InlineData("channel=rayleigh subcarriers=2 beam_squint=on", "beam_squint has no effect")]
    [InlineData("channel=rayleigh element=isotropic,tr38901", "element has no effect")]
    [InlineData("channel=rayleigh spacing_m=0.01,0.02", "spacing_m has no effect")]
    [InlineData("channel=rayleigh stacked_elements=4", "stacked_elements has no effect")]
    [InlineData("channel=rma channel_release=16,19", "channel_release has no effect")]
    [InlineData("channel=cdl-a boresight_deg=0,30", "boresight_deg has no effect")]
    [InlineData("angle_spread_deg=10", "angle_spread_deg has no effect")]
    [InlineData("calibration_deg=0,5", "also change how this channel's paths are found")]
    [InlineData("calibration_db=1 estimator=nomp", "also change how this channel's paths are found")]
    [InlineData("calibration_deg=5 downlink_ghz=3.5", "--uplink-ghz")]
    [InlineData("channel=rayleigh schemes=phase+mrt", "says nothing of its downlink")]
    [InlineData("schemes=phase+robust-gpip max_iterations=2", "ended at max_iterations in 100 %")]
    public void A_run_that_would_mislead_says_so(string settings, string warning) =>
        Assert.Contains(Warnings(settings), text => text.Contains(warning, StringComparison.Ordinal));

    [Theory]
    [InlineData("")]
    [InlineData("antennas=16,1024 line_of_sight=always")]
    [InlineData("downlink_ghz=3.5")]
    [InlineData("downlink_ghz=3.5 uplink_ghz=3.3 estimator=nomp")]
    [InlineData("snr_db=-10:10:40")]
    [InlineData("scheduler=fair reports=8")]
    [InlineData("channel=rayleigh polarizations=2")]
    [InlineData("channel=rayleigh element=isotropic")]
    [InlineData("channel=uma channel_release=19")]
    [InlineData("channel=uma calibration_deg=5 indoor_share=0,1 speed_kmh=3 outdoor_speed_kmh=30 feedback_delay_ms=5")]
    [InlineData("speed_kmh=0,3 feedback_delay_ms=5")]
    [InlineData("antennas=256 subcarriers=16 subcarrier_khz=125000 downlink_ghz=28 uplink_ghz=25 beam_squint=on")]
    public void An_ordinary_run_gives_no_warning(string settings) => Assert.Empty(Warnings(settings));

    [Fact]
    public void The_statement_gives_the_SNR_with_the_arrays_gain() => Assert.Equal(
        "3 users, 100 antennas (10 columns x 5 rows x 2 polarizations), 4 frequency samples; SNR per user 20 to 30 dB",
        new Simulator(Drops.Scenario("users=3 columns=10 rows=5 polarizations=2 subcarriers=4 snr_db=0,10 drops=2 schemes=perfect")).Statement);

    [Theory]
    [InlineData("0:3:21", "0,3,6,9,12,15,18,21")]
    [InlineData("0:0.1:0.3,5", "0,0.1,0.2,0.3,5")]
    [InlineData("2:-3:-5", "2,-1,-4")]
    [InlineData("-1:1", "-1,0,1")]
    public void Ranges_read_as_in_MATLAB(string range, string values) =>
        Assert.Equal(values.Split(','), new Scenario().Set("snr_db", range).Values("snr_db"));

    [Theory]
    [InlineData("warmup_reports", "none")]
    [InlineData("uplink_period_ms", "off")]
    [InlineData("outdoor_speed_kmh", "OFF")]
    public void A_word_that_reads_as_zero_is_not_taken_for_the_default(string key, string word)
    {
        Assert.Throws<InputException>(() => new Scenario().Set(key, word));
        Assert.False(new Scenario().Set(key, "Auto").Has(key));
    }

    private static IReadOnlyList<string> Warnings(string settings) =>
        new Simulator(Drops.Scenario($"drops=2 schemes=perfect+mrt {settings}")).Run(null, TestContext.Current.CancellationToken).Warnings;
}
