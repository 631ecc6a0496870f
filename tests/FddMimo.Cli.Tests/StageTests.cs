using System.Numerics;
using FddMimo.Channels;
using FddMimo.Formats;
using FddMimo.Numerics;

namespace FddMimo.Cli.Tests;

/// <summary>The chain stage by stage on a user's own files: estimate, feedback, precode and export.</summary>
public sealed class StageTests : IDisposable
{
    private static readonly (string User, int AngleDeg, int GainDb, int PhaseDeg)[] Paths =
        [("kim", 12, -104, 30), ("=lee", -35, -110, 200), ("kim", -20, -100, 123), ("kim", 41, -109, -77), ("=lee", 5, -110, 45), ("solo", 55, -98, 10)];

    private readonly TempFolder _folder = new();
    private readonly string _table, _withoutPhases;

    public StageTests()
    {
        _table = _folder.Write("paths.csv", "user,angle_deg,gain_db,phase_deg\n" + string.Concat(Paths.Select(p => $"{p.User},{p.AngleDeg},{p.GainDb},{p.PhaseDeg}\n")));
        _withoutPhases = _folder.Write("geometry.csv", "user,angle_deg,gain_db\n" + string.Concat(Paths.Select(p => $"{p.User},{p.AngleDeg},{p.GainDb}\n")));
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--calibration-db 1")]
    [InlineData("--calibration-deg 5")]
    public void Calibration_errors_do_not_fit_a_path_table(string errors) =>
        Tool.Refuse("cannot hold calibration errors", $"export {errors} --out", _folder["paths.csv"]);

    [Theory]
    [InlineData("f.npz")]
    [InlineData("f.mat")]
    public void The_precoder_serves_y_equals_h_f_s_without_a_conjugate(string name)
    {
        Tool.Succeed("precode --scheme phase+robust-gpip --antennas 16 --bits 7", _table, "--out", _folder[name]);
        var file = ArrayFile.Open(_folder[name]);
        NumericArray f = file.Numeric("F");
        Assert.Equal([16, 3], f.Shape);
        Assert.Equal(1, f.Re.Concat(f.Im!).Sum(value => value * value), 1e-12);
        Assert.Equal([3, 3, 1, 4, 3, 0, 7, 0, 0], file.Numeric("bits").Re);
        foreach ((int user, IGrouping<string, (string User, int AngleDeg, int GainDb, int PhaseDeg)> own) in Paths.GroupBy(path => path.User).Index())
        {
            double[] powers = [.. Enumerable.Range(0, 3).Select(beam => (
                from path in own
                from n in Enumerable.Range(0, 16)
                let phase = double.DegreesToRadians(path.PhaseDeg) - (Math.PI * n * Math.Sin(double.DegreesToRadians(path.AngleDeg)))
                select Complex.FromPolarCoordinates(Math.Pow(10, path.GainDb / 20.0), phase) * new Complex(f.Re[(3 * n) + beam], f.Im![(3 * n) + beam])).Aggregate(Complex.Add).Energy())];
            Assert.Equal(Math.Log2(1 + (powers[user] / (powers.Sum() - powers[user] + Math.Pow(10, -15.3)))), file.Numeric("rates").Re[user], 1e-8);
            Assert.InRange(file.Numeric("rates").Re[user], 8, 25);
        }
    }

    [Theory]
    [InlineData("phase+robust-gpip", "--bits 11")]
    [InlineData("phase-uniform+zf", "--bits-per-path 3")]
    [InlineData("relative-phase+robust", "--bits 9 --paths 2")]
    [InlineData("phase+robust", "--bits 0")]
    [InlineData("phase+robust", "--bits 200")]
    public void The_two_ends_give_exactly_the_one_step_precoder(string scheme, string flags)
    {
        Tool.Succeed($"precode --scheme {scheme} {flags}", _table, "--out", _folder["one.npz"]);
        Tool.Succeed($"feedback --scheme {scheme} {flags}", _table, "--out", _folder["reports.csv"]);
        Tool.Succeed($"precode --scheme {scheme} {flags}", _withoutPhases, "--feedback", _folder["reports.csv"], "--out", _folder["two.npz"]);
        ArrayFile one = ArrayFile.Open(_folder["one.npz"]), two = ArrayFile.Open(_folder["two.npz"]);
        Assert.All(["F", "H_hat", "bits", "objective"], name => Assert.Equal(one.Numeric(name).Re.Concat(one.Numeric(name).Im ?? []), two.Numeric(name).Re.Concat(two.Numeric(name).Im ?? [])));
        Assert.Equal((true, false), (one.Has("rates"), two.Has("rates")));
        Assert.Equal(one.Numeric("bits").Re.Sum(), Tool.Csv(_folder.Root, "reports.csv").Sum(row => row["bits"].Length));
        Assert.Contains("\n'=lee,", File.ReadAllText(_folder["reports.csv"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("kim,0101\n=lee,010\nsolo,0101\n", "user '=lee': the report has 3 bits where 4 are expected")]
    [InlineData("kim,0101\n=lee,0101\nsolo,0101\npark,0101\n", "line 5: user 'park' is not in the path table")]
    [InlineData("kim,0101\n=lee,0101\n", "no report from user 'solo'")]
    public void A_wrong_report_is_refused_by_name(string rows, string cause)
    {
        Tool.Refuse(cause, "precode --scheme phase+zf --bits 4", _withoutPhases, "--feedback", _folder.Write("r.csv", "user,bits\n" + rows), "--out", _folder["f.npz"]);
        Assert.False(File.Exists(_folder["f.npz"]));
    }

    [Theory]
    [InlineData("angle-delay")]
    [InlineData("type1")]
    [InlineData("type2")]
    [InlineData("etype2")]
    [InlineData("fetype2")]
    public void Wideband_reports_cross_too_and_must_have_their_exact_length(string csi)
    {
        string flags = $"--scheme {csi}+robust --columns 4 --polarizations 2 --subcarriers 16", reports = _folder["r.csv"];
        Tool.Succeed($"precode {flags}", _table, "--out", _folder["one.npy"]);
        Tool.Succeed($"feedback {flags}", _table, "--out", reports);
        Tool.Succeed($"precode {flags}", _withoutPhases, "--feedback", reports, "--out", _folder["two.npy"]);
        Assert.Equal(File.ReadAllBytes(_folder["one.npy"]), File.ReadAllBytes(_folder["two.npy"]));
        string text = File.ReadAllText(reports).TrimEnd();
        Assert.All([text + "0", text[..^1]], wrong =>
            Tool.Refuse("user 'solo': the report", $"precode {flags}", _withoutPhases, "--feedback", _folder.Write("r.csv", wrong), "--out", _folder["two.npy"]));
    }

    [Fact]
    public void Labels_that_nearly_match_draw_a_warning()
    {
        File.AppendAllText(_table, "Kim.,0,-100,0\n");
        Assert.Contains("taken as different users", Tool.Succeed("precode", _table, "--out", _folder["f.npz"]).Error, StringComparison.Ordinal);
        Assert.Equal([64, 4], ArrayFile.Open(_folder["f.npz"]).Numeric("F").Shape);
    }

    [Fact]
    public void What_needs_the_downlink_is_refused_without_it()
    {
        Assert.All(["phase+zf", "perfect+zf", "dft+zf"], scheme => Tool.Refuse("phase_deg", "precode --scheme " + scheme, _withoutPhases, "--out", _folder["f.npz"]));
        Tool.Refuse("phase_deg", "feedback", _withoutPhases, "--out", _folder["r.csv"]);
        Tool.Refuse("no report carries", "feedback --scheme dft", _table, "--out", _folder["r.csv"]);
        Tool.Refuse("undefined", "precode --scheme phase+zf --bits 0", _table, "--out", _folder["f.npz"]);
        Tool.Refuse("only simulate can sweep", "precode --bits 3,6", _table, "--out", _folder["f.npz"]);
        Tool.Refuse("would replace an input", "feedback", _table, "--out", _table);
        Assert.Contains("unknown without the downlink", Tool.Succeed("precode --scheme geometry+zf", _withoutPhases, "--out", _folder["f.npz"]).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Zero_forcing_diagonalises_each_realisation_of_a_matrix()
    {
        var random = new DropRandom(1, 0);
        ComplexMatrix[] channels = [.. Enumerable.Range(0, 2).Select(_ => random.AddNoise(new ComplexMatrix(3, 5), 1))];
        ArrayFile.Write(_folder["h.mat"], [("G", NumericArray.Stack(channels))]);
        Tool.Succeed("precode --scheme perfect+zf --noise-dbm 20 --axes realisations,users,antennas", _folder["h.mat"], "--out", _folder["f.npz"]);
        ComplexMatrix[] precoders = ComplexBlocks.Split("F", ArrayFile.Open(_folder["f.npz"]).Numeric("F").Permuted([2, 0, 1]), 5, 3);
        foreach (ComplexMatrix gains in channels.Zip(precoders, Gemm.Product))
        {
            Assert.Equal(1, Enumerable.Range(0, 3).Sum(user => gains[user, user].Energy()) / gains.Energy(), 1e-12);
        }

        Tool.Refuse("needs uplink paths", "precode --scheme phase+zf", _folder["h.mat"], "--out", _folder["f.npz"]);
    }

    [Fact]
    public void The_outside_channel_matrices_precode_with_their_axes_named()
    {
        string matrix = OutsideData.Find("data/channel-matrices/coeff.7.mat");
        Tool.Refuse("--axes users,users,antennas,realisations", "precode", matrix, "--out", _folder["f.npz"]);
        Tool.Succeed("precode --scheme perfect+wmmse --noise-dbm 20 --axes users,users,antennas,realisations", matrix, "--out", _folder["f.npz"]);
        Assert.Equal([64, 16, 6], ArrayFile.Open(_folder["f.npz"]).Numeric("F").Shape);
    }

    [Fact]
    public void Exported_channels_come_back_through_estimate_and_precode()
    {
        const string Cell = "--antennas 48 --users 2 --paths 2 --seed 5";
        Tool.Succeed($"export {Cell} --out", _folder["truth.csv"]);
        Tool.Succeed($"export {Cell} --out", _folder["pair.mat"]);
        Tool.Succeed($"simulate {Cell} --drops 1 --schemes perfect+zf --out", _folder["run"]);
        double rate = Tool.Number(Tool.Csv(_folder["run"])[0]["sum_rate"]);
        Tool.Succeed("precode --scheme perfect+zf --antennas 48", _folder["truth.csv"], "--out", _folder["a.npz"]);
        Tool.Succeed("precode --scheme perfect+zf --variable H_dl", _folder["pair.mat"], "--out", _folder["b.npz"]);
        Assert.All(["a.npz", "b.npz"], name => Assert.Equal(rate, ArrayFile.Open(_folder[name]).Numeric("rates").Re.Sum(), 1e-7));

        Tool.Succeed("estimate --variable H_ul", _folder["pair.mat"], "--out", _folder["found.csv"], "--figure", _folder["spectrum.svg"]);
        Assert.All(Sorted("truth.csv").Zip(Sorted("found.csv")), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
        Assert.Contains("its 2 path(s)", File.ReadAllText(_folder["spectrum.svg"]), StringComparison.Ordinal);

        IEnumerable<double> Sorted(string name) => Tool.Csv(_folder.Root, name).OrderBy(row => (row["user"], Tool.Number(row["angle_deg"])))
            .SelectMany(row => new[] { Tool.Number(row["angle_deg"]), Tool.Number(row["gain_db"]) });
    }

    [Fact]
    public void Noise_alone_gives_a_user_without_paths_and_wide_spacing_a_warning()
    {
        ArrayFile.Write(_folder["y.npy"], [("Y", NumericArray.From(new DropRandom(2, 0).AddNoise(new ComplexMatrix(32, 8), 1)))]);
        string warnings = Tool.Succeed("estimate --spacing-wavelengths 0.7", _folder["y.npy"], "--out", _folder["found.csv"], "--figure", _folder["s.svg"]).Error;
        Assert.All(["ambiguous", "user 1 has no path"], part => Assert.Contains(part, warnings, StringComparison.Ordinal));
        Assert.Empty(Assert.Single(PathTable.Read(_folder["found.csv"])).Rays);
    }

    [Theory]
    [InlineData("nomp")]
    [InlineData("music")]
    [InlineData("root-music")]
    [InlineData("esprit")]
    public void The_measured_snapshot_shows_two_sources_seven_degrees_apart(string estimator)
    {
        Tool.Succeed($"estimate --spacing-wavelengths 0.5 --estimator {estimator}", OutsideData.Find("data/measured-radar-ula86/realData_demo.mat"), "--out", _folder["found.csv"]);
        double[] angles = [.. Tool.Csv(_folder.Root, "found.csv").OrderByDescending(row => Tool.Number(row["gain_db"])).Take(2).Select(row => Tool.Number(row["angle_deg"]))];
        Assert.Equal(7, Math.Abs(angles[0] - angles[1]), 0.3);
        Assert.Equal(0, angles.Min(Math.Abs), 0.3);
    }
}
