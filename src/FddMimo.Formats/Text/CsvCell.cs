using System.Buffers;
using System.Globalization;

namespace FddMimo.Formats;

/// <summary>One cell of CSV output. Null is an empty cell, and a double is the shortest text that reads back to it.</summary>
internal readonly struct CsvCell
{
    // The semicolon and the tab are separators to some spreadsheets.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly string? _text;

    private CsvCell(string? text) => _text = text;

    public static implicit operator CsvCell(string? text)
    {
        string safe = text is null ? "" : IsFormula(text) ? "'" + text : text;
        return new CsvCell(safe.AsSpan().ContainsAny(NeedQuotes) ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe);
    }

    public static implicit operator CsvCell(int value) => (long)value;

    public static implicit operator CsvCell(long value) => new(value.ToString(CultureInfo.InvariantCulture));

    public static implicit operator CsvCell(double value) => new(value.ToString("R", CultureInfo.InvariantCulture));

    public static implicit operator CsvCell(double? value) => new(value?.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Takes off the apostrophe that keeps a spreadsheet from running text.</summary>
    public static string Restore(string text) => text.StartsWith('\'') && IsFormula(text) ? text[1..] : text;

    /// <summary>The cell as it stands in the file.</summary>
    public override string ToString() => _text ?? "";

    /// <summary>Apostrophes in front are passed over, so that text which looks defused gets one more and is restored exactly.</summary>
    private static bool IsFormula(string text)
    {
        ReadOnlySpan<char> bare = text.AsSpan().TrimStart('\'').TrimStart();
        return bare is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
            && !(double.TryParse(bare, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number));
    }
}
