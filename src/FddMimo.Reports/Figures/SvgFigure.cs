using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using FddMimo.Formats;
using OxyPlot;

namespace FddMimo.Reports.Figures;

/// <summary>Draws a figure as SVG, which needs no fonts or native code.</summary>
internal static partial class SvgFigure
{
    public static void Save(Figure figure, string path) => AtomicFile.WriteText(path, Render(figure, "f"));

    /// <param name="figure">What to draw.</param>
    /// <param name="idPrefix">Keeps the ids of several figures on one page apart.</param>
    /// <param name="sheet">What to draw on; by default a wide screen.</param>
    public static string Render(Figure figure, string idPrefix, Sheet? sheet = null) =>
        Render(new Chart(figure, sheet ?? Sheet.Screen, TextLines.AnySans), idPrefix);

    public static string Render(Chart chart, string idPrefix)
    {
        XElement svg = Draw(chart);
        string width = XmlConvert.ToString(Math.Round(chart.Sheet.Width, 2));
        string height = XmlConvert.ToString(chart.Height);
        string unit = chart.Sheet.IsPrint ? "pt" : "";
        svg.SetAttributeValue("width", width + unit);
        svg.SetAttributeValue("height", height + unit);
        svg.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        svg.SetAttributeValue("role", "img");
        if (!chart.Sheet.IsPrint)
        {
            svg.AddFirst(new XElement(svg.Name.Namespace + "title", InputFile.Printable(chart.Figure.Title)));
        }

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

    /// <summary>Draws a chart, which also settles its ranges, ticks and margins.</summary>
    public static XElement Draw(Chart chart)
    {
        using var stream = new MemoryStream();
        using var canvas = new Canvas(stream, chart.Sheet.Width, chart.Height);
        chart.Draw(canvas);
        canvas.Complete();
        canvas.Flush();
        stream.Position = 0;
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, IgnoreWhitespace = true };
        using var reader = XmlReader.Create(stream, settings);
        return XElement.Load(reader);
    }

    [GeneratedRegex(@"(?<=\.\d\d)\d+")]
    private static partial Regex ExcessDecimals();

    /// <summary>
    /// Sets text on its baseline, the one alignment that all viewers agree on, and measures it widely enough not to be cut off.
    /// </summary>
    private sealed class Canvas(Stream stream, double width, double height)
        : SvgRenderContext(stream, width, height, true, new PdfRenderContext(1, 1, OxyColors.White), OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            TextLines.Arial.Measure(text, fontSize);

        public override void DrawText(
            ScreenPoint p, string text, OxyColor c, string fontFamily, double fontSize, double fontWeight, double rotate,
            HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
        {
            foreach ((string line, ScreenPoint at) in TextLines.Baselines(text, p, fontSize, rotate, valign))
            {
                base.DrawText(at, line, c, fontFamily, fontSize, fontWeight, rotate, halign, VerticalAlignment.Bottom, null);
            }
        }
    }
}
