using FddMimo.Formats;

namespace FddMimo.Cli.Tests;

/// <summary>A file without an uplink gives what the same downlink gives with one.</summary>
public sealed class DownlinkOnlyTests : IDisposable
{
    private const string Panel = "--columns 4 --polarizations 2";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("perfect+zf", 8)]
    [InlineData("type1+zf", 8)]
    [InlineData("type2+zf", 8)]
    [InlineData("etype2+zf", 16)]
    [InlineData("type2+zf", 1)]
    public void A_matrix_is_precoded_as_the_paths_that_made_it(string scheme, int subcarriers)
    {
        string flags = $"{Panel} --subcarriers {subcarriers}";
        string table = _folder.Write(
            "p.csv",
            "user,angle_deg,gain_db,phase_deg,delay_ns\na,12,-104,30,0\na,-20,-100,123,300\nb,-35,-110,200,0\nb,45,-110,45,150\n");
        Tool.Succeed($"precode {flags} --scheme perfect+mrt", table, "--out", _folder["truth.npz"]);
        Tool.Succeed($"precode {flags} --scheme {scheme}", table, "--out", _folder["paths.npz"]);
        Tool.Succeed($"precode {flags} --scheme {scheme} --variable H_hat", _folder["truth.npz"], "--out", _folder["matrix.npz"]);
        NumericArray expected = ArrayFile.Open(_folder["paths.npz"]).Numeric("rates");
        NumericArray actual = ArrayFile.Open(_folder["matrix.npz"]).Numeric("rates");
        Assert.Equal(expected.Shape, actual.Shape);
        Assert.All(expected.Re.Zip(actual.Re), rates => Assert.Equal(rates.First, rates.Second, 1e-9));
        Assert.InRange(actual.Re.Average(), 1, 30);
    }

    [Fact]
    public void A_pair_less_its_uplink_simulates_alike_and_refuses_what_needs_one()
    {
        const string Run = "simulate --users 3 --drops 3 --schemes perfect+zf,type1+zf,etype2+zf --channel";
        Tool.Succeed($"export --channel cdl-c {Panel} --subcarriers 16 --users 6 --out", _folder["pair.npz"]);
        var pair = ArrayFile.Open(_folder["pair.npz"]);
        ArrayFile.Write(_folder["dl.mat"], [.. pair.Variables.Where(each => each.Name != "H_ul").Select(
            each => (each.Name, pair.Numeric(each.Name)))]);
        Tool.Succeed(Run, _folder["pair.npz"], "--out", _folder["both"]);
        Tool.Succeed(Run, _folder["dl.mat"], "--out", _folder["one"]);
        Assert.All(["sum_rate", "sgcs", "feedback_bits"], column =>
            Assert.Equal(Tool.Csv(_folder["both"]).Select(row => row[column]), Tool.Csv(_folder["one"]).Select(row => row[column])));
        foreach (string csi in new[] { "angle-delay", "fetype2", "phase", "uplink" })
        {
            Tool.Refuse("needs an uplink", $"simulate --schemes {csi}+zf --channel", _folder["dl.mat"], "--out", _folder["no"]);
            Tool.Refuse("needs uplink paths", $"precode --scheme {csi}+zf", _folder["dl.mat"], "--out", _folder["f.npz"]);
        }

        Tool.Refuse("subcarriers: 4 contradicts", "precode --subcarriers 4", _folder["dl.mat"], "--out", _folder["f.npz"]);
    }

    [Fact]
    public void Interference_that_is_passed_over_is_named()
    {
        const string Warning = "warning: interference_gain is passed over";
        string pair = _folder["network.npz"];
        Tool.Succeed("export --channel uma --sites 7 --antennas 4 --users 2 --out", pair);
        string Simulate(string options, string name) =>
            Tool.Succeed($"simulate --schemes perfect+zf --drops 1 {options} --channel", pair, "--out", _folder[name]).Error;

        Assert.Contains(Warning, Tool.Succeed("precode", pair, "--out", _folder["f.npz"]).Error, StringComparison.Ordinal);
        Assert.Contains(Warning, Simulate("--variable H_dl", "downlink"), StringComparison.Ordinal);
        Assert.DoesNotContain(Warning, Simulate("", "whole"), StringComparison.Ordinal);
    }

    [Fact]
    public void Results_on_a_band_keep_the_files_order_of_frequencies_and_realisations()
    {
        double[] values = [.. Enumerable.Range(1, 2 * 3 * 4).Select(value => (double)value)];
        ArrayFile.Write(_folder["h.npy"], [("H", new([1, 2, 3, 4], values, values))]);
        Tool.Succeed("precode --scheme mrt --subcarriers 3 --noise-dbm 20", _folder["h.npy"], "--out", _folder["f.npz"]);
        Assert.Equal(values, ArrayFile.Open(_folder["f.npz"]).Numeric("H_hat").Re);
    }
}
