using OxyPlot;

namespace FddMimo.Reports.Figures;

/// <summary>Measures text as Arial sets it, erring on the wide side. The exporter's own measure is so narrow that labels get cut off.</summary>
internal sealed class TextWidths() : PdfRenderContext(1, 1, OxyColors.White)
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        double ems = text.Sum(letter => letter switch
        {
            ' ' or ',' or '.' or '-' or '(' or ')' or 'f' or 'i' or 'j' or 'l' or 'r' or 't' => 0.32,
            'm' or 'w' or '%' or (>= 'A' and <= 'Z') => 0.78,
            _ => 0.58,
        });
        return new OxySize(ems * fontSize, base.MeasureText(text, fontFamily, fontSize, fontWeight).Height);
    }
}
