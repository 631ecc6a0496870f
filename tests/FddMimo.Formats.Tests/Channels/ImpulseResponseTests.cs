using System.Numerics;
using FddMimo.Channels;
using FddMimo.Numerics;
using FddMimo.Simulation;
using static FddMimo.Formats.Tests.Samples;

namespace FddMimo.Formats.Tests.Channels;

/// <summary>Two receivers with two antennas each, two transmitters with three, and two paths: sizes that are easily confused.</summary>
public sealed class ImpulseResponseTests : IDisposable
{
    private static readonly NumericArray Gains = Ramp(2, 2, 2, 3, 2);
    private static readonly NumericArray Delays = new([2, 2, 2], [10e-9, 250e-9, 30e-9, 470e-9, 50e-9, 690e-9, 70e-9, -1]);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Sionnas_arrays_are_recognised_and_summed_on_the_band(bool batch, bool delayPerAntenna)
    {
        int[] first = batch ? [1] : [];
        NumericArray tau = delayPerAntenna ? new NumericArray([2, 1, 2, 1, 2], Delays.Re).Repeated(Gains.Shape) : Delays;
        string path = _folder.Save(
            "cir.npz", ("a", new([.. first, .. Gains.Shape, 1], Gains.Re, Gains.Im)), ("tau", new([.. first, .. tau.Shape], tau.Re)));
        Assert.Contains("base station tx1 (the others: tx2)", ChannelFile.Open(path, null).Origin, StringComparison.Ordinal);
        AssertBand(ChannelFile.Open(path, "tx2").Source, 0);
        AssertRefused(() => ChannelFile.Open(path, "tx3"), "choose from tx1, tx2");
    }

    [Fact]
    public void The_uplink_direction_is_known_by_the_end_with_more_antennas()
    {
        NumericArray reversed = Gains.Permuted([2, 3, 0, 1, 4]);
        string path =
            _folder.Save("cir.npz", ("a", new([.. reversed.Shape, 1], reversed.Re, reversed.Im)), ("tau", Delays.Permuted([1, 0, 2])));
        var file = ChannelFile.Open(path, "2");
        Assert.Contains("in the uplink direction, base station rx2", file.Origin, StringComparison.Ordinal);
        AssertBand(file.Source, 0);
    }

    [Fact]
    public void Passband_coefficients_get_the_carrier_term()
    {
        string path = _folder.Save("paths.npz", ("a", new([2, .. Gains.Shape], [.. Gains.Re, .. Gains.Im!])), ("tau", Delays));
        IChannelSource source = ChannelFile.Open(path, "tx2").Source;
        AssertRefused(() => new Scenario().Grid(source), "downlink_ghz");
        AssertBand(source, 3.51e9);
    }

    [Fact]
    public void Named_axes_sum_the_paths_at_the_carrier_and_need_delays_for_a_band()
    {
        NumericArray gains = Gains.Slice(2, 1);
        string path = _folder.Save(
            "h.mat", ("g", gains), ("t", Delays.Slice(1, 1)), ("ns", new([2, 2], [10, 20, 30, 40])), ("odd", new([5], new double[5])));
        IChannelSource Open(string? delays)
        {
            Scenario scenario = new Scenario().Set("variable", "g").Set("axes", "rx,rx_ant,tx_ant,paths");
            return ChannelFile.Open(delays is null ? scenario : scenario.Set("delays", delays), path).Source;
        }

        Assert.Equal((6 + 7) * new Complex(1, -0.25), Matrices(path, "g", "users,users,antennas,taps")[0][0, 0]);
        AssertBand(Open("t"), 0);
        AssertRefused(() => AssertBand(Open(null), 0), "give the delays");
        AssertRefused(() => Open("ns"), "in seconds");
        AssertRefused(() => Open("odd"), "does not fit");
    }

    [Fact]
    public void Time_steps_with_a_period_are_a_recording()
    {
        (string, NumericArray)[] arrays =
            [("a", Ramp(1, 1, 1, 3, 1, 4)), ("tau", new([1, 1, 1], [0])), ("sample_period_ms", NumericArray.Scalar(2))];
        var source = (DownlinkSource)ChannelFile.Open(_folder.Save("cir.npz", arrays), null).Source;
        Assert.Equal(new Recording(2, 4), source.Recording);
        UserChannel user = Cell.Draw(source, new Scenario().Grid(source)[0].Settings, 1, 0).Channels[0];
        Assert.Equal(4 + 3, user.At(0.006).Downlink[0, 1].Real);
    }

    [Fact]
    public void A_matrix_that_happens_to_be_called_a_is_still_a_matrix()
    {
        string path = _folder.Save("own.npz", ("a", Ramp(2, 3)), ("tau", NumericArray.Scalar(1)));
        Assert.Equal(4 * new Complex(1, -0.25), Matrices(path, "a", null)[0][1, 1]);
    }

    [Fact]
    public void Inspecting_sound_arrays_that_make_no_channel_lists_them_and_says_why()
    {
        string odd = _folder.Save("odd.npz", ("a", Ramp(2, 3, 2, 2)), ("tau", NumericArray.Scalar(1)));
        Assert.Contains("not Sionna's shapes", Assert.Single(ChannelFile.Inspect(odd, null).Warnings), StringComparison.Ordinal);
        string flat = _folder.Save("flat.npz", ("H", Ramp(2, 3)), ("spacing_m", NumericArray.Scalar(0)));
        Assert.Contains("spacing_m", Assert.Single(ChannelFile.Inspect(flat, null).Warnings), StringComparison.Ordinal);
    }

    /// <summary>The second transmitter's channels against Σ a exp(-j 2π f τ), summed here term by term.</summary>
    private static void AssertBand(IChannelSource source, double carrierHz)
    {
        Scenario scenario = new Scenario().Set("subcarriers", 4).Set("subcarrier_khz", 500).Set("downlink_ghz", 3.51);
        Settings settings = scenario.Grid(source)[0].Settings;
        Assert.Equal((4, 3), (settings.Users, settings.Antennas));
        for (int user = 0; user < 4; user++)
        {
            ComplexMatrix response = ((DownlinkSource)source).Channel(0, user, new RadioLink(settings)).Downlink;
            for (int entry = 0; entry < 4 * 3; entry++)
            {
                double frequencyHz = carrierHz + (((entry / 3) - 1.5) * 500e3);
                Complex expected = 0;
                for (int path = 0; path < 2; path++)
                {
                    double delayS = Delays.Re[(user / 2 * 4) + 2 + path];
                    Complex gain = ((user * 12) + 6 + (entry % 3 * 2) + path) * new Complex(1, -0.25);
                    expected += delayS < 0 ? 0 : gain * Complex.FromPolarCoordinates(1, -Math.Tau * frequencyHz * delayS);
                }

                Assert.Equal(0, (expected - response[entry / 3, entry % 3]).Magnitude, 1e-9);
            }
        }
    }
}
