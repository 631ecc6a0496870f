using FddMimo.Formats;
using OxyPlot;

namespace FddMimo.Reports.Figures;

/// <summary>Measures, wraps and places text in one font.</summary>
/// <param name="ems">The width of a line, in font sizes.</param>
internal sealed class TextLines(Func<string, double> ems)
{
    /// <summary>From one baseline to the next, in font sizes.</summary>
    public const double Spacing = 1.2;

    /// <summary>From the top of a line to its baseline, which puts the middle of a digit in the middle of the line.</summary>
    private const double Ascent = 0.95;

    // OxyPlot takes _{ and ^{ for subscripts and superscripts. This character keeps them apart, and is taken out when drawing.
    private const string Guard = "\u0001";

    /// <summary>Text as Arial sets it, erring on the wide side, as the viewer of an SVG picks the font.</summary>
    public static TextLines Arial { get; } = new(ArialEms);

    /// <summary>With room for DejaVu Sans, which a Linux screen without Arial shows in its place.</summary>
    public static TextLines AnySans { get; } = new(line => 1.1 * ArialEms(line));

    /// <summary>The lines of wrapped text.</summary>
    public static string[] Split(string text) => text.Replace(Guard, "", StringComparison.Ordinal).Split('\n');

    /// <summary>Each line with the point of its baseline that lies below or above the anchor, in the text's own direction.</summary>
    public static IEnumerable<(string Line, ScreenPoint At)> Baselines(
        string text, ScreenPoint anchor, double fontSize, double rotationDeg, VerticalAlignment alignment)
    {
        string[] lines = Split(text);
        double top = -lines.Length * Spacing * ((int)alignment + 1) / 2;
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(rotationDeg));
        foreach ((int index, string line) in lines.Index())
        {
            double down = (top + Ascent + (index * Spacing)) * fontSize;
            yield return (line, new ScreenPoint(anchor.X - (sin * down), anchor.Y + (cos * down)));
        }
    }

    public OxySize Measure(string? text, double fontSize)
    {
        string[] lines = string.IsNullOrEmpty(text) ? [] : Split(text);
        return new OxySize(lines.Select(ems).DefaultIfEmpty().Max() * fontSize, lines.Length * Spacing * fontSize);
    }

    /// <summary>A label made ready to draw: free of control characters and markup, and broken into lines of at most a width.</summary>
    public string Wrap(string label, double fontSize, double width) =>
        string.Join('\n', TextWrap.Lines(InputFile.Printable(label), line => ems(line) * fontSize <= width))
            .Replace("{", Guard + "{", StringComparison.Ordinal);

    private static double ArialEms(string line) => line.Sum(letter => letter switch
    {
        ' ' or ',' or '.' or '-' or '(' or ')' or '/' or 'f' or 'i' or 'j' or 'l' or 'r' or 't' => 0.32,
        'm' or 'w' or '%' or (>= 'A' and <= 'Z') => 0.78,
        >= '\u2E80' => 1,
        _ => 0.58,
    });
}
