using System.Xml.Linq;
using FddMimo.Reports;
using FddMimo.Reports.Figures;
using FddMimo.Simulation;

namespace FddMimo.Cli.Tests;

public sealed class FigureTests
{
    private static readonly Point[] Rising = [new(0, 1), new(1, 3), new(2, 4)];

    [Fact]
    public void Every_built_in_scheme_has_a_colour_of_its_own()
    {
        var catalog = new Catalog();
        string[] schemes = [.. catalog.FeedbackNames.SelectMany(csi => catalog.PrecoderNames.Select(precoder => $"{csi}+{precoder}"))];
        Assert.Distinct(schemes.Select(scheme => SchemeStyle.Preferred(SchemeStyle.Of(scheme)).Color));
        Assert.Equal(SchemeStyle.Of("mine+robust"), SchemeStyle.Of("Mine"));
    }

    [Fact]
    public void Lines_in_one_place_get_different_gaps_and_markers_and_others_stay_solid()
    {
        Curve[] curves =
        [
            new("a", Rising, SchemeStyle.Of("phase+zf")),
            new("b", Rising, SchemeStyle.Of("phase+rzf")),
            new("c", Rising, SchemeStyle.Of("phase+mrt")),
            new("d", [.. Rising.Select(point => point with { Y = point.Y + 1 })], SchemeStyle.Of("dft+zf")),
        ];
        Look[] looks = Looks.ForScreen(curves);
        Assert.Distinct(looks[..3].Select(look => look.Dash));
        Assert.Distinct(looks.Select(look => look.Marker));
        Assert.Equal((Look.Solid, Look.Solid), (looks[0].Dash, looks[3].Dash));
    }

    [Fact]
    public void In_print_no_two_of_thirty_curves_look_alike_without_colour()
    {
        Look[] looks = Looks.ForPrint([.. Enumerable.Repeat(new Curve("a", Rising, SchemeStyle.Of("phase")), 30)]);
        Assert.Distinct(looks.Select(look => (look.Marker, look.Dash)));
        Assert.Distinct(looks[..10].Select(look => look.Dash));
        Assert.Single(looks.Select(look => look.Color).Distinct());
    }

    [Fact]
    public void A_square_on_a_map_is_drawn_square_and_stays_out_of_the_legend()
    {
        Curve square = Curve.Outline([new(0, 0), new(100, 0), new(100, 100), new(0, 100), new(0, 0)]);
        var users = new Curve("users", [new(20, 30)], 1, CurveKind.Points);
        var map = new Figure("map", "Map", "x (m)", "y (m)", [square, users]) { EqualAxes = true };
        double[][] corners = Assert.Single(Lines(map, "rgb(168,175,184)"));
        Assert.Equal(corners[1][0] - corners[0][0], corners[1][1] - corners[2][1], tolerance: 0.05);
    }

    [Fact]
    public void A_level_runs_across_the_curves_at_its_height()
    {
        var figure = new Figure("f", "F", "x", "y", [new("", Rising, 1), Curve.Level("", 3)]);
        double[][] curve = Assert.Single(Lines(figure, "rgb(213,94,0)"));
        double[][] level = Assert.Single(Lines(figure, "rgb(51,51,51)"));
        Assert.Equal([[curve[0][0], curve[1][1]], [curve[2][0], curve[1][1]]], level);
    }

    [Fact]
    public void A_legend_on_a_screen_has_room_for_a_wider_font_than_arial()
    {
        // The sum of the label's advance widths in DejaVu Sans.
        const double Ems = 14.07;
        const string Label = "tracked-angle-delay+robust";
        var svg = XElement.Parse(SvgFigure.Render(new Figure("f", "F", "x", "y", [new(Label, Rising, 1)]), "f"));
        string place = svg.Descendants(svg.Name.Namespace + "text").Single(text => text.Value == Label).Attribute("transform")!.Value;
        double left = Tool.Number(place.Split('(', ',')[1]);
        Assert.InRange(left + (Ems * Sheet.Screen.FontSize), 0, Sheet.Screen.Width);
    }

    [Fact]
    public void A_narrow_table_loses_its_least_wanted_columns_and_says_so()
    {
        var table = new Table(["scheme", "rate", "SGCS", "iterations"], [["relative-phase+robust", "1.5", "0.9", "7"]])
        {
            Optional = ["iterations", "SGCS"],
        };
        Assert.Equal(table.ToText(), table.ToText(45));
        Assert.Equal(
            "scheme                 rate  SGCS\nrelative-phase+robust   1.5   0.9\nresults.csv also has: iterations.\n", table.ToText(44));
    }

    /// <summary>The corners of each line of a colour.</summary>
    private static IEnumerable<double[][]> Lines(Figure figure, string color) =>
        from line in XElement.Parse(SvgFigure.Render(figure, "f")).Descendants()
        where line.Name.LocalName == "polyline" && line.Attribute("style")!.Value.Contains(color, StringComparison.Ordinal)
        select line.Attribute("points")!.Value.Split(' ').Select(corner => corner.Split(',').Select(Tool.Number).ToArray()).ToArray();
}
