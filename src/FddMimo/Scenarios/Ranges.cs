using System.Globalization;

namespace FddMimo.Simulation;

/// <summary>Ranges as MATLAB writes them: <c>0:3:21</c> is 0, 3, and so on up to and with 21, and <c>1:4</c> steps by 1.</summary>
internal static class Ranges
{
    /// <summary>The values of a range, or the text itself if it is none.</summary>
    /// <exception cref="FormatException">The range is malformed, empty or too long.</exception>
    public static IEnumerable<string> Expand(string text)
    {
        string[] parts = text.Split(':');
        if (parts.Length == 1)
        {
            return parts;
        }

        // Decimal arithmetic, so that steps of 0.1 end where they should.
        decimal[] numbers = [.. parts.Select(part => Number(part, text))];
        decimal step = parts.Length == 3 ? numbers[1] : 1;
        if (parts.Length > 3 || step == 0 || Math.Sign(numbers[^1] - numbers[0]) == -Math.Sign(step))
        {
            throw new FormatException($"the range '{text}' holds no value; write it as first:step:last, like 0:3:21");
        }

        if (Math.Abs(numbers[^1] - numbers[0]) >= Limits.Rows * Math.Abs(step))
        {
            throw new FormatException($"the range '{text}' has over {Limits.Rows} values; take a larger step");
        }

        int count = (int)((numbers[^1] - numbers[0]) / step) + 1;
        return Enumerable.Range(0, count).Select(index => (numbers[0] + (index * step)).ToString(CultureInfo.InvariantCulture));
    }

    private static decimal Number(string part, string range) =>
        decimal.TryParse(part.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && Math.Abs(value) < 1e15m
            ? value
            : throw new FormatException($"'{range}' is not a range of numbers; write it as first:step:last, like 0:3:21");
}
