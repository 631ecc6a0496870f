using System.Globalization;
using System.Text;

namespace FddMimo.Reports;

/// <summary>Rows of text for people to read, on a terminal or on a page.</summary>
internal sealed record Table(string[] Header, IReadOnlyList<string[]> Rows)
{
    /// <summary>A number to a fixed count of decimals; a dash if there is none.</summary>
    public static string Fixed(double value, int decimals) =>
        double.IsFinite(value) ? (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture) : "-";

    /// <summary>A number with at most one decimal, for counts that are usually whole.</summary>
    public static string Short(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);

    public static string Interval(double mean, double halfWidth) => double.IsFinite(halfWidth) ? $"{Fixed(mean, 2)} ± {Fixed(halfWidth, 2)}" : Fixed(mean, 2);

    /// <summary>Whether a column holds numbers, which are set flush right.</summary>
    public bool IsNumeric(int column) => Rows.Any(row => row[column] is [>= '0' and <= '9', ..] or ['-' or '+', >= '0' and <= '9', ..])
        && Rows.All(row => row[column].Length < 24);

    public string ToText()
    {
        int[] widths = [.. Header.Select((title, column) => Rows.Select(row => row[column].Length).Append(title.Length).Max())];
        bool[] numeric = [.. Header.Select((_, column) => IsNumeric(column))];
        var text = new StringBuilder();
        foreach (string[] row in Rows.Prepend(Header))
        {
            text.Append(string.Join("  ", row.Select((cell, column) => numeric[column] ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]))).TrimEnd()).Append('\n');
        }

        return text.ToString();
    }
}
