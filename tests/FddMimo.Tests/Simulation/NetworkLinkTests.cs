using System.Numerics;
using FddMimo.Channels;
using FddMimo.Numerics;
using FddMimo.Simulation;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FddMimo.Tests.Simulation;

public sealed class NetworkLinkTests
{
    private readonly DropRandom _random = new(5, 0);

    [Fact]
    public void The_receiver_gives_the_SINR_of_the_linear_MMSE_filter()
    {
        ComplexMatrix precoder = _random.Gaussian(8, 6);
        Matrix<Complex> source = _random.Gaussian(4, 2).Dense();
        Matrix<Complex> covariance = source * source.ConjugateTranspose();
        var interference = new Interference(1, _ => covariance.Split());
        UserChannel[] users = [.. Enumerable.Range(0, 3).Select(_ =>
            UserChannel.Of([.. Enumerable.Range(0, 4).Select(_ => UserChannel.DownlinkOnly(_random.Gaussian(1, 8)))], interference, null))];
        double[] rates = MmseReceiver.Rates(users, 0, precoder, 0.3);
        for (int layer = 0; layer < 6; layer++)
        {
            // 1 + SINR is the inverse of the MMSE filter's squared error.
            Matrix<Complex> gains = Channel(users[layer / 2], 0) * precoder.Dense();
            Matrix<Complex> total = (gains * gains.ConjugateTranspose()) + covariance + (0.3 * Matrix<Complex>.Build.DenseIdentity(4));
            double error = 1 - gains.Column(layer).ConjugateDotProduct(total.Solve(gains.Column(layer))).Real;
            Assert.Equal(-Math.Log2(error), rates[layer], 1e-9);
        }
    }

    [Theory]
    [InlineData(2, 10, "wmmse")]
    [InlineData(2, -12, "wmmse")]
    [InlineData(4, 0, "robust")]
    public void With_perfect_CSI_two_layers_reach_the_water_filling_capacity(int antennas, double snrDb, string precoder)
    {
        string settings = $"channel=rayleigh antennas=8 users=1 subcarriers=3 user_antennas={antennas} layers=2 snr_db={snrDb} tolerance=1e-7 drops=1";
        UserChannel user = Drops.Draw(settings).Channels[0];
        double capacity = Enumerable.Range(0, 3).Average(f =>
        {
            double[] gains = [.. Channel(user, f).Svd().S.Take(2).Select(value => Math.Pow(value.Real, 2) * Scalars.PowerFromDb(snrDb))];
            double first = Math.Min(1, (1 + (1 / gains[1]) - (1 / gains[0])) / 2);
            return Math.Log2(1 + (first * gains[0])) + Math.Log2(1 + ((1 - first) * gains[1]));
        });
        Assert.Equal(capacity, Drops.Simulate($"{settings} schemes=perfect+{precoder}")[0].SumRate, 1e-3);
    }

    [Theory]
    [InlineData("perfect+robust")]
    [InlineData("relative-phase+robust")]
    public void Steady_interference_is_to_every_scheme_as_that_much_more_noise(string scheme)
    {
        // The uplink has no interference, so its power rises with the noise that stands in for it.
        string settings = $"antennas=16 users=4 paths=3 estimator=nomp drops=3 schemes={scheme}";
        double noise = new RadioLink(new Settings()).DownlinkNoise;
        var catalog = new Catalog().AddChannel("jammed", new Jammed(99 * noise)).AddChannel("clear", new Jammed(0));
        double Rate(string more) => new Simulator(Drops.Scenario($"{settings} {more}"), catalog).Run(null, TestContext.Current.CancellationToken).Rows[0].SumRate;
        Assert.Equal(Rate("channel=clear noise_dbm=-93 uplink_dbm=43"), Rate("channel=jammed"), 1e-3);
    }

    [Fact]
    public void A_scheme_made_for_one_antenna_shares_its_bits_among_the_layers()
    {
        ResultRow row = Drops.Simulate("channel=rayleigh antennas=4 users=2 user_antennas=2 layers=2 snr_db=20 bits=21 schemes=rvq drops=10")[0];
        Assert.Equal((21, 4), (row.FeedbackBits, row.PilotSymbols));

        // On one frequency the wideband combiners give the eigenvectors, of 11 and 10 bits.
        Assert.Equal(1 - RvqError(4, 11), row.FirstLayerSgcs, 0.02);
        Assert.Equal(1 - ((RvqError(4, 11) + RvqError(4, 10)) / 2), row.Sgcs, 0.02);
    }

    [Theory]
    [InlineData("precoding_subcarriers", "1", "4")]
    [InlineData("combination", "1", "2")]
    [InlineData("feedback_delay_ms", "2", "4")]
    [InlineData("downlink_pilots", "beamformed", "full")]
    [InlineData("layers", "1", "2")]
    public void What_grid_points_share_leaves_each_with_the_rates_that_it_has_alone(string key, string first, string second)
    {
        const string Small = "preset=dense-urban sites=1 users=2 columns=2 subcarriers=8 reports=4 bits=30 combination=1 drops=1";
        IEnumerable<double> Rates(string values) => Drops.Simulate($"{Small} {key}={values}").Select(row => row.NetSumRate);
        Assert.Equal(Rates(first).Concat(Rates(second)), Rates($"{first},{second}"));
    }

    [Fact]
    public void The_cap_and_the_gap_apply_to_each_layer()
    {
        IReadOnlyList<ResultRow> rows = Drops.Simulate("antennas=10 users=1 paths=1 snr_db=20 snr_gap_db=0,10 rate_cap=none,7.4 schemes=perfect+mrt drops=1");
        Assert.Equal([Math.Log2(1001), Math.Log2(101), 7.4, Math.Log2(101)], rows.Select(row => row.SumRate), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData("robust")]
    [InlineData("zf")]
    public void On_one_antenna_fair_users_take_turns_and_each_gets_its_share_of_the_time(string precoder)
    {
        const string Settings = "antennas=1 users=2 paths=1 reports=400 drops=1";
        double noise = new RadioLink(new Settings()).DownlinkNoise;
        double[] alone = [.. Drops.Draw(Settings).Channels.Select(user => Math.Log2(1 + (user.Downlink.Energy() / noise)))];
        ResultRow fair = Drops.Simulate($"{Settings} scheduler=fair schemes=perfect+{precoder}")[0];
        Assert.Equal(alone.Average(), fair.SumRate, 0.1);
        Assert.Equal(double.Lerp(alone.Min(), alone.Max(), 0.05) / 2, fair.UserRateP5, 0.1);
        Assert.Equal(0, fair.UnservedShare);
        Assert.Equal(0.5, Drops.Simulate($"{Settings} schemes=perfect+robust")[0].UnservedShare);
    }

    [Fact]
    public void Percentiles_are_those_of_the_sorted_rates()
    {
        double[] rates = [.. Enumerable.Range(0, 500).Select(_ => _random.Exponential()), 0, 0];
        var quantiles = new RateQuantiles();
        Array.ForEach(rates, quantiles.Add);
        Assert.All([0.05, 0.5], share => Assert.Equal(
            1, quantiles.At(share) / MathNet.Numerics.Statistics.Statistics.QuantileCustom(rates, share, MathNet.Numerics.Statistics.QuantileDefinition.R7), 0.0026));
        Assert.Equal(0, quantiles.At(0));
    }

    [Fact]
    public void Calibration_errors_have_the_stated_spread_on_the_uplink_of_all_users_at_all_times()
    {
        const string Settings = "antennas=2048 users=2 speed_kmh=3";
        Cell clean = Drops.Draw(Settings);
        Cell skewed = Drops.Draw($"{Settings} calibration_db=0.7 calibration_deg=5");
        Complex[] Errors(int user, double timeS) =>
            [.. skewed.At(timeS).Channels[user].Uplink.Dense().PointwiseDivide(clean.At(timeS).Channels[user].Uplink.Dense()).Row(0)];
        Assert.Equal(0.7, Math.Sqrt(Errors(0, 0).Average(error => Math.Pow(20 * Math.Log10(error.Magnitude), 2))), 0.04);
        Assert.Equal(5, Math.Sqrt(Errors(0, 0).Average(error => Math.Pow(double.RadiansToDegrees(error.Phase), 2))), 0.3);
        Assert.Equal(Errors(0, 0), Errors(1, 0.02), (a, b) => (a - b).Magnitude < 1e-9);
        Assert.Equal(clean.Channels[0].Downlink.Dense(), skewed.Channels[0].Downlink.Dense());
    }

    [Theory]
    [InlineData(4, 2)]
    [InlineData(4, 8)]
    [InlineData(9, 6)]
    public void Random_vector_quantisation_meets_its_closed_form_error(int antennas, int bits)
    {
        ResultRow row = Drops.Simulate($"channel=rayleigh antennas={antennas} users=4 bits={bits} schemes=rvq+zf drops=500")[0];
        Assert.Equal(1, (1 - row.Sgcs) / RvqError(antennas, bits), 0.03);
    }

    [Theory]
    [InlineData(4, 4, 10)]
    [InlineData(8, 3, 0)]
    public void Zero_forcing_meets_its_closed_form_ergodic_rate(int antennas, int users, double snrDb)
    {
        // Each user's gain is Gamma(N - K + 1), so with x = K / SNR its rate is exp(x) Σ E_k(x) / ln 2 over k = 1 to N - K + 1.
        double x = users / Scalars.PowerFromDb(snrDb);
        double expected = users * Math.Exp(x) * Enumerable.Range(1, antennas - users + 1).Sum(k => SpecialFunctions.ExponentialIntegral(x, k)) / Math.Log(2);
        ResultRow row = Drops.Simulate($"channel=rayleigh antennas={antennas} users={users} snr_db={snrDb} schemes=perfect+zf drops=4000")[0];
        Assert.Equal(expected, row.SumRate, 1.5 * row.SumRateCi95);
    }

    private static double RvqError(int antennas, int bits) => (1 << bits) * SpecialFunctions.Beta(1 << bits, antennas / (antennas - 1.0));

    private static Matrix<Complex> Channel(UserChannel user, int frequency) =>
        Matrix<Complex>.Build.DenseOfRowVectors(user.Antennas.Select(antenna => antenna.Downlink.Dense().Row(frequency)));

    /// <summary>The sparse channel under interference that never changes.</summary>
    private sealed class Jammed(double power) : IChannelSource
    {
        public IReadOnlyList<UserChannel> Draw(Settings settings, RadioLink link, DropRandom random) => [.. new SparseSource().Draw(settings, link, random)
            .Select(user => UserChannel.Of([user], new Interference(power, _ => new ComplexMatrix(1, 1) { [0, 0] = power }), null))];
    }
}
