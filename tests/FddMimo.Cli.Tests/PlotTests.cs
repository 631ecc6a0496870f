using System.Xml.Linq;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;

namespace FddMimo.Cli.Tests;

public sealed class PlotTests : IDisposable
{
    // A run with a scheme of the user's own, a column that this release does not know, and a channel file that is gone.
    private const string Results = """
        antennas,bits,scheme,sum_rate,sum_rate_ci95,feedback_bits,nmse_db,status,energy_per_bit
        8,10,perfect+zf,30,1,0,-300,ok,1
        8,10,my_net+robust,11,0.5,9,-3,ok,2
        8,10,type1+zf,7,0.25,8,-1,ok,3
        8,20,perfect+zf,30,1,0,-300,ok,4
        8,20,my_net+robust,21,0.75,18,-6,ok,5
        8,20,type1+zf,7,0.25,8,-1,ok,6
        16,10,perfect+zf,40,1,0,-300,ok,7
        16,10,my_net+robust,,,9,-2,undefined,8
        16,10,type1+zf,9,0.25,10,-1,ok,9
        16,20,perfect+zf,40,1,0,-300,ok,10
        16,20,my_net+robust,25,2,18,-5,ok,11
        16,20,type1+zf,9,0.25,10,-1,ok,12
        """;

    private readonly TempFolder _folder = new();

    public PlotTests()
    {
        _folder.Write("results.csv", Results);
        _folder.Write("scenario.toml", "channel = \"gone.mat\"\nschemes = [\"a\", \"b\"]\nantennas = [8, 16]\nbits = [10, 20]\n");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Curves_hold_the_numbers_of_the_table_and_say_what_the_axis_hides()
    {
        string tex = Tex("--antennas 8");
        Assert.Contains("(10,11) +- (0,0.5)\n  (20,21) +- (0,0.75)\n}", tex, StringComparison.Ordinal);
        Assert.Contains("type1+zf (always 8 bits)", tex, StringComparison.Ordinal);
        Assert.DoesNotContain("(20,25)", tex, StringComparison.Ordinal);
        Assert.DoesNotContain("+-", Tex("--antennas 8 --no-intervals"), StringComparison.Ordinal);
    }

    [Fact]
    public void Against_the_bits_sent_perfect_csi_is_a_level_and_a_codebook_is_one_point()
    {
        string tex = Tex("--antennas 8 --x feedback_bits");
        Assert.Contains("{\n  (8,30)\n  (18,30)\n}", tex, StringComparison.Ordinal);
        Assert.Contains("{\n  (9,11) +- (0,0.5)\n  (18,21) +- (0,0.75)\n}", tex, StringComparison.Ordinal);
        Assert.Contains("{\n  (8,7) +- (0,0.25)\n}", tex, StringComparison.Ordinal);
    }

    [Fact]
    public void Any_column_can_be_drawn_and_other_sweeps_give_curves_of_their_own()
    {
        string tex = Tex("--x antennas --y energy_per_bit --schemes my_net");
        Assert.Contains("ylabel={Energy per bit}", tex, StringComparison.Ordinal);
        Assert.Contains("{\n  (8,2)\n  (16,8)\n}", tex, StringComparison.Ordinal);
        Assert.Contains("{\n  (8,5)\n  (16,11)\n}", tex, StringComparison.Ordinal);
        Assert.Contains("{20 bits}", tex, StringComparison.Ordinal);
    }

    [Fact]
    public void A_scheme_is_not_labelled_with_a_budget_that_it_ignores()
    {
        _folder.Write("results.csv", string.Join('\n', Results.Split('\n').Select(line => line[..line.LastIndexOf(',')])));
        string tex = Tex("--x antennas --width page");
        Assert.Equal(
            ["perfect+zf", @"my\_net+robust, 10 bits", @"my\_net+robust, 20 bits", "type1+zf"],
            tex.Split(@"\addlegendentry{{").Skip(1).Select(rest => rest[..rest.IndexOf('}', StringComparison.Ordinal)]));
        Assert.Contains("{\n  (8,7) +- (0,0.25)\n  (16,9) +- (0,0.25)\n}", tex, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "my_net+robust: 1 of 2 points are left out (undefined)")]
    [InlineData("--y nmse_db", "perfect+zf: 2 of 2 points are left out")]
    [InlineData("--antennas 8 --y-min 10", "2 of 6 points lie beyond the limits")]
    [InlineData("--name type1=NR", "type1+zf sends always 8 bits")]
    public void What_a_figure_leaves_out_is_said(string options, string note) =>
        Assert.Contains(note, Tool.Succeed($"plot {options}", _folder.Root, "-o", _folder["f.svg"]).Error, StringComparison.Ordinal);

    [Fact]
    public void A_grid_too_large_to_read_is_cut_and_the_cut_is_named()
    {
        IEnumerable<string> rows =
            from users in Enumerable.Range(1, 11)
            from bits in Enumerable.Range(1, 2)
            select $"{users},{bits},a+b,{users * bits}";
        _folder.Write("results.csv", "users,bits,scheme,sum_rate\n" + string.Join('\n', rows));
        Tool.Refuse("several rows for one point", "plot", _folder.Root, "-o", _folder["f.tex"]);
        File.Delete(_folder["scenario.toml"]);
        string notes = Tool.Succeed("plot", _folder.Root, "-o", _folder["f.tex"]).Error;
        Assert.Contains("only users = 11 is shown", notes, StringComparison.Ordinal);
        Assert.Contains("{\n  (1,11)\n  (2,22)\n}", File.ReadAllText(_folder["f.tex"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", 88)]
    [InlineData("--width page --legend right", 181)]
    [InlineData("--width 3in --x scheme --antennas 8", 76.2)]
    public void A_pdf_has_the_width_asked_for_and_all_its_text_inside_at_8_pt(string options, double widthMm)
    {
        Tool.Succeed($"plot {options}", _folder.Root, "-o", _folder["f.pdf"], "--name", "my_net=Ours_{η}", "--y-label", "Débit");
        using var document = PdfDocument.Open(_folder["f.pdf"]);
        Page page = document.GetPage(1);
        Assert.Equal(widthMm, page.Width * 25.4 / 72, tolerance: 0.01);
        Assert.Contains("Ours_{η}", page.Text, StringComparison.Ordinal);
        Assert.Contains("Débit", page.Text, StringComparison.Ordinal);
        Assert.All(page.Letters, letter => Assert.Equal(8, letter.PointSize, tolerance: 0.01));
        Assert.All(page.Letters.SelectMany(letter => new[] { letter.BoundingBox.TopLeft, letter.BoundingBox.BottomRight }), corner =>
        {
            Assert.InRange(corner.X, 0, page.Width);
            Assert.InRange(corner.Y, 0, page.Height);
        });
    }

    [Fact]
    public void A_folder_of_release_one_gives_an_svg_in_points_without_a_title()
    {
        Tool.Succeed("plot", Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1"), "-o", _folder["f.svg"]);
        var svg = XElement.Load(_folder["f.svg"]);
        XElement[] texts = [.. svg.Descendants(svg.Name.Namespace + "text")];
        Assert.Equal("249.45pt", svg.Attribute("width")!.Value);
        Assert.All(texts, text => Assert.Equal("8", text.Attribute("font-size")!.Value));
        Assert.Equal(
            ["Feedback budget (bits per user)", "Sum rate (bit/s/Hz)", "perfect+zf", "phase+robust-gpip"],
            texts.Select(text => text.Value).Where(text => !text.All(char.IsDigit)).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Only_labels_that_the_user_gave_as_tex_are_commands()
    {
        _folder.Write("results.csv", Results.Replace("type1", @"\stop%", StringComparison.Ordinal));
        Assert.Contains(@"xlabel={\ensuremath{\$}N\_t\ensuremath{\$}}", Tex("--x-label $N_t$"), StringComparison.Ordinal);
        string tex = Tex("--x-label $N_t$ --tex-labels");
        Assert.Contains("xlabel={$N_t$}", tex, StringComparison.Ordinal);
        Assert.Contains(@"\textbackslash{}stop\%+zf", tex, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--y rate", "did you mean 'sum_rate'")]
    [InlineData("--y status", "line 2: status is 'ok', which is not a number")]
    [InlineData("--schemes etype2", "it has perfect+zf, my_net+robust, type1+zf")]
    [InlineData("--antennas 12", "no results at 12; it has 8, 16")]
    [InlineData("--snr-db -10", "did not sweep it; it swept antennas, bits")]
    [InlineData("--name Ours", "has no '='")]
    [InlineData("--width 88", "mm, cm, in or pt")]
    [InlineData("--height 20mm", "no room for the axes")]
    [InlineData("--y-min 100", "no point lies within")]
    [InlineData("--y-scale log --y-min 0", "has no zero")]
    [InlineData("--schemes perfect --y nmse_db", "no values of nmse_db")]
    [InlineData("--x scheme --x-min 1", "does not apply to bars")]
    [InlineData("--x-label 速度", "has no U+901F")]
    [InlineData("--tex-labels", "only TeX")]
    [InlineData("--xlabel a", "did you mean --x-label?")]
    public void A_figure_that_cannot_be_made_is_refused_and_the_earlier_one_kept(string options, string cause)
    {
        string earlier = _folder.Write("f.pdf", "earlier");
        Tool.Refuse(cause, $"plot {options}", _folder.Root, "-o", earlier);
        Assert.Equal("earlier", File.ReadAllText(earlier));
    }

    [Fact]
    public void Other_formats_and_folders_without_results_are_refused()
    {
        Tool.Refuse("end the name in .pdf", "plot", _folder.Root, "-o", _folder["results.csv"]);
        File.Delete(_folder["results.csv"]);
        Tool.Refuse("there is no results.csv", "plot", _folder.Root, "-o", _folder["f.pdf"]);
    }

    private string Tex(string options)
    {
        Tool.Succeed($"plot {options}", _folder.Root, "-o", _folder["f.tex"]);
        return File.ReadAllText(_folder["f.tex"]);
    }
}
