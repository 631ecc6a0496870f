using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using FddMimo.Formats;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Axis = OxyPlot.Axes.Axis;

namespace FddMimo.Reports.Figures;

/// <summary>Draws a figure as SVG, which needs no fonts or native code.</summary>
internal static partial class SvgFigure
{
    private const int Width = 900;

    // After Okabe and Ito: distinct in the common kinds of colour blindness. Markers differ too, for print.
    private static readonly OxyColor[] Colors = [.. new[] { "#333333", "#D55E00", "#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#8C6D31", "#7F7F7F" }.Select(OxyColor.Parse)];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    public static void Save(Figure figure, string path) => AtomicFile.WriteText(path, Render(figure, "f"));

    /// <param name="figure">What to draw.</param>
    /// <param name="idPrefix">Keeps the ids of several figures on one page apart.</param>
    public static string Render(Figure figure, string idPrefix)
    {
        var model = new PlotModel
        {
            Title = InputFile.Printable(figure.Title),
            TitleFontSize = 15,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            DefaultFont = "Arial, Helvetica, sans-serif",
            DefaultFontSize = 13,
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColor.Parse("#9AA3AF"),
            Padding = new OxyThickness(10, 8, 16, 10),
        };
        if (figure.Bars)
        {
            AddBars(model, figure);
        }
        else
        {
            AddCurves(model, figure);
        }

        int height = figure.Bars ? 110 + (30 * figure.Curves.Count) : Math.Max(430, 80 + (21 * figure.Curves.Count(curve => curve.Label.Length > 0)));
        var svg = XElement.Parse(DocumentType().Replace(SvgExporter.ExportToString(model, Width, height, isDocument: true, new TextWidths()), ""));
        svg.SetAttributeValue("viewBox", $"0 0 {Width} {height}");
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", model.Title));
        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" => idPrefix + attribute.Value,
                "clip-path" => attribute.Value.Replace("#", "#" + idPrefix, StringComparison.Ordinal),
                "points" => ExcessDecimals().Replace(attribute.Value, ""),
                _ => attribute.Value,
            };
        }

        return svg.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    private static T Styled<T>(T axis, AxisPosition position, string title)
        where T : Axis
    {
        (axis.Position, axis.Title, axis.AxisTitleDistance) = (position, title, position == AxisPosition.Left ? 10 : 6);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.MinorTickSize) = (LineStyle.Solid, OxyColor.Parse("#E8EBEF"), 0);
        axis.TicklineColor = OxyColor.Parse("#9AA3AF");
        return axis;
    }

    private static void AddCurves(PlotModel model, Figure figure)
    {
        Axis x = figure.DoublingX ? new LogarithmicAxis { Base = 2, StringFormat = "0.###" } : new LinearAxis();
        double[] xs = [.. figure.Curves.SelectMany(curve => curve.Points).Select(point => point.X).Distinct()];
        x.MinimumPadding = x.MaximumPadding = figure.Curves.Any(curve => curve.Kind == CurveKind.Marked) ? 0.03 : 0;
        x.MinimumMajorStep = !figure.DoublingX && xs.All(double.IsInteger) ? 1 : 0;
        model.Axes.Add(Styled(x, AxisPosition.Bottom, figure.XLabel));
        model.Axes.Add(Styled(new LinearAxis { Minimum = figure.YMin, Maximum = figure.YMax, MinimumPadding = 0.05, MaximumPadding = 0.06, IntervalLength = 45 }, AxisPosition.Left, figure.YLabel));
        model.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop, LegendSymbolLength = 26, LegendLineSpacing = 6 });
        foreach (Curve curve in figure.Curves)
        {
            Point[] points = [.. curve.Points.Where(point => double.IsFinite(point.Y))];
            OxyColor color = Colors[curve.Style % Colors.Length];
            var line = new LineSeries
            {
                Title = curve.Label.Length > 0 ? InputFile.Printable(curve.Label) : null,
                Color = curve.Kind == CurveKind.Points ? OxyColors.Transparent : color,
                StrokeThickness = curve.Kind == CurveKind.Marked ? 2 : 1.6,
                Dashes = curve.Kind == CurveKind.Dashed ? [4, 2.5] : null,
                MarkerType = curve.Kind is CurveKind.Marked or CurveKind.Points ? Markers[curve.Style % Markers.Length] : MarkerType.None,
                MarkerFill = color,
                MarkerSize = curve.Kind == CurveKind.Points || points.Length == 1 ? 4.5 : 3.2,
                EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            };
            line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
            AddIntervals(model, [.. points.Where(point => point.HalfWidth > 0)], color);
            model.Series.Add(line);
        }
    }

    /// <summary>A band along a curve, or a bar on a lone point.</summary>
    private static void AddIntervals(PlotModel model, Point[] points, OxyColor color)
    {
        if (points is [Point only])
        {
            model.Series.Add(new LineSeries { Color = color, Points = { new(only.X, only.Y - only.HalfWidth), new(only.X, only.Y + only.HalfWidth) } });
        }
        else if (points.Length > 1)
        {
            var band = new AreaSeries { Fill = OxyColor.FromAColor(45, color), Color = OxyColors.Transparent, Color2 = OxyColors.Transparent, StrokeThickness = 0 };
            band.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y + point.HalfWidth)));
            band.Points2.AddRange(points.Select(point => new DataPoint(point.X, point.Y - point.HalfWidth)));
            model.Series.Add(band);
        }
    }

    private static void AddBars(PlotModel model, Figure figure)
    {
        var names = new CategoryAxis { Position = AxisPosition.Left, StartPosition = 1, EndPosition = 0, TickStyle = TickStyle.None, GapWidth = 0.5 };
        var bars = new ErrorBarSeries { ErrorStrokeThickness = 1.2, ErrorWidth = 0.4 };
        foreach (Curve curve in figure.Curves)
        {
            Point point = curve.Points[0];
            names.Labels.Add(InputFile.Printable(curve.Label) + (double.IsFinite(point.Y) ? "" : " (undefined)"));
            bars.Items.Add(new ErrorBarItem(double.IsFinite(point.Y) ? point.Y : 0, point.HalfWidth > 0 ? point.HalfWidth : 0)
            {
                Color = OxyColor.FromAColor(170, Colors[curve.Style % Colors.Length]),
            });
        }

        model.Axes.Add(names);
        model.Axes.Add(Styled(new LinearAxis { Minimum = 0, MaximumPadding = 0.05 }, AxisPosition.Bottom, figure.YLabel));
        model.Series.Add(bars);
    }

    [GeneratedRegex("<!DOCTYPE[^>]*>")]
    private static partial Regex DocumentType();

    [GeneratedRegex(@"(?<=\.\d\d)\d+")]
    private static partial Regex ExcessDecimals();
}
