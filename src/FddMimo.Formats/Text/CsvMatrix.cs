using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace FddMimo.Formats;

/// <summary>
/// A matrix as text, a row per line, with complex cells as MATLAB, Octave, numpy, pandas and Julia write them:
/// <c>1-2i</c>, <c>(1-2j)</c>, <c>1.0 - 2.0im</c>. A header and a column of row labels are passed over with a warning.
/// </summary>
internal static partial class CsvMatrix
{
    private const string Magnitude = @"(?>(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?)";
    private const string AnyMagnitude = $"(?:nan|inf|{Magnitude})";
    private const string Unit = @"\*?(?:im|[ij])";

    /// <summary>True if the start of a text is no path table or JSON and, unless it may be real, has a complex number in a cell.</summary>
    public static bool Starts(string head, bool mayBeReal) => head.AsSpan().TrimStart() is [not '{', ..]
        && !head.Contains('\0', StringComparison.Ordinal)
        && !PathTableHeader().IsMatch(head)
        && (mayBeReal || Lines(head).Any(line => ComplexCell().IsMatch(line.Text)));

    public static NumericArray Read(string path, List<string> warnings)
    {
        string text = TextFile.Read(path, FileLimits.TextBytes);
        char separator = Separator(text);
        IEnumerable<(int Number, string[] Cells)> rows = Lines(text)
            .Select(line => (line.Number, Cells: Split(line.Text, separator)))
            .Where(row => row.Cells.Length > 0);
        (int Number, string[] Cells)[] start = [.. rows.Take(FileLimits.TitleLines)];
        int titles = start.TakeWhile((row, index) => IsTitle(row.Cells, start.ElementAtOrDefault(index + 1).Cells)).Count();
        if (titles == start.Length)
        {
            throw InputFile.Error(path, "no line is a row of numbers; write cells such as 0.5-1.25i, separated by commas");
        }

        rows = rows.Skip(titles);
        bool labelled = HasLabels([.. start[titles..].Select(row => row.Cells)], titles > 0 ? start[titles - 1].Cells : []);
        if (titles > 0)
        {
            warnings.Add($"the matrix is taken to start on line {start[titles].Number}, and what is above is passed over");
        }

        if (labelled)
        {
            warnings.Add(
                $"the first column, which starts with {InputFile.Show(start[titles].Cells[0])}, is passed over as the rows' labels");
        }

        return Parse(path, rows, start[titles].Cells.Length, labelled ? 1 : 0);
    }

    private static NumericArray Parse(string path, IEnumerable<(int Number, string[] Cells)> rows, int width, int firstColumn)
    {
        List<double> re = [];
        List<double> im = [];
        bool complex = false;
        foreach ((int line, string[] cells) in rows)
        {
            if (cells.Length != width)
            {
                throw InputFile.Error(path, line, $"the row has {cells.Length} cells and the first has {width}; "
                    + "complete it, or delete it if it is a note or was cut off");
            }

            for (int column = firstColumn; column < width; column++)
            {
                Complex value = Value(cells[column]) ?? throw InputFile.Error(
                    path, line, $"cell {column + 1} is {InputFile.Show(cells[column])}, which is not a finite number; "
                        + "write one such as 0.5-1.25i");
                re.Add(value.Real);
                im.Add(value.Imaginary);
                complex = complex || IsComplex(cells[column]);
            }
        }

        int columns = width - firstColumn;
        return new NumericArray([re.Count / columns, columns], [.. re], complex ? [.. im] : null);
    }

    /// <summary>The lines that are not blank or comments, with each cell's own spaces and unusual signs taken out.</summary>
    private static IEnumerable<(int Number, string Text)> Lines(string text)
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine() is string line; number++)
        {
            bool hasContent = line.AsSpan().TrimStart() is [not ('#' or '%' or '`'), ..] || SpreadsheetError().IsMatch(line);
            if (hasContent && !line.StartsWith("sep=", StringComparison.Ordinal))
            {
                yield return (number, SpacedSign().Replace(TableNumbers.PlainSigns(Labels.Key(line)), sign => sign.Value.Trim()));
            }
        }
    }

    /// <summary>Judged by the first line with a complex number, or else the last, as a title may hold any mark.</summary>
    private static char Separator(string text)
    {
        string[] first = [.. Lines(text).Select(line => line.Text).Take(FileLimits.TitleLines)];
        string sample = first.FirstOrDefault(ComplexCell().IsMatch) ?? first.LastOrDefault() ?? "";
        return ";\t|,".FirstOrDefault(sample.Trim().Contains, ' ');
    }

    /// <summary>Trimmed cells without their quotes, less any empty ones at the end.</summary>
    private static string[] Split(string line, char separator)
    {
        StringSplitOptions options = separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None;
        string unquoted = string.Concat(line.Split('"').Select((part, index) => index % 2 == 0 ? part : part.Replace(',', '.')));
        string[] cells = unquoted.Split(separator, options | StringSplitOptions.TrimEntries);
        return cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }

    /// <summary>A row of words, or the column numbers that pandas writes. A row with a mistyped number is no title.</summary>
    private static bool IsTitle(string[] cells, string[]? below)
    {
        bool numbersColumns = below is not null && cells.Length > 1 && Counts(cells.SkipWhile(cell => cell.Length == 0))
            && (cells[0].Length == 0 || below.Skip(1).All(IsComplex) || (cells is ["0", _, _, ..] && below.All(IsDecimal)));
        return numbersColumns || cells.All(IsWord);
    }

    /// <summary>Whether a cell is no number, and was not meant as one.</summary>
    private static bool IsWord(string cell) =>
        Value(cell) is null && !ComplexCell().IsMatch(cell) && !AnyNumber().IsMatch(cell) && !SpreadsheetError().IsMatch(cell);

    /// <summary>Whether the first column holds names, or row numbers that a header or the other columns show to be no data.</summary>
    private static bool HasLabels(string[][] rows, string[] header)
    {
        if (rows[0].Length < 2)
        {
            return false;
        }

        bool named = rows.All(row => row[0].Length > 0 && IsWord(row[0]));
        bool standsApart = header is ["", ..] || (rows.Length > 1 && rows.All(row => row.Skip(1).All(IsComplex)));
        return named || (standsApart && Counts(rows.Select(row => row[0])));
    }

    /// <summary>Whether the cells count up from 0 or 1.</summary>
    private static bool Counts(IEnumerable<string> cells)
    {
        int first = cells.FirstOrDefault() == "1" ? 1 : 0;
        return cells.Index().All(cell => cell.Item == (first + cell.Index).ToString(CultureInfo.InvariantCulture));
    }

    private static bool IsComplex(string cell) => cell.AsSpan().ContainsAny("ijIJ") && Value(cell) is not null;

    private static bool IsDecimal(string cell) => cell.AsSpan().ContainsAny(".,eE");

    private static Complex? Value(string cell)
    {
        Match match = Number().Match(cell.Replace("+-", "-", StringComparison.Ordinal));
        double Part(string name) => match.Groups[name].Value switch
        {
            "" when !match.Groups[name].Success => 0,
            "+" => 1,
            "-" => -1,
            string digits => double.Parse(digits.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture),
        };

        // Python brackets only complex numbers. Around a real one, brackets are a spreadsheet's minus sign.
        if (!match.Success || (cell.Contains('(', StringComparison.Ordinal) && !match.Groups["im"].Success))
        {
            return null;
        }

        var value = new Complex(Part("re"), Part("im"));
        return Complex.IsFinite(value) ? value : null;
    }

    [GeneratedRegex(
        $@"^'?\(?(?:(?<re>[-+]?{Magnitude})(?:(?<im>[-+](?:{Magnitude})?){Unit})?|(?<im>[-+]?{Magnitude}){Unit})\)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Number();

    [GeneratedRegex(@"[0-9.][-+]{1,2}[0-9.,]{1,99}(?:e[-+]?[0-9]{1,4})?\*?(?:im|[ij])\b", RegexOptions.IgnoreCase)]
    private static partial Regex ComplexCell();

    /// <summary>A real or complex number whose parts may be NaN or infinite.</summary>
    [GeneratedRegex($@"^\(?[-+]?{AnyMagnitude}(?:[-+]{AnyMagnitude}{Unit})?\)?$", RegexOptions.IgnoreCase)]
    private static partial Regex AnyNumber();

    /// <summary>Such as <c>#DIV/0!</c>, which is no comment.</summary>
    [GeneratedRegex(@"^\s*#(?:N/A|[\p{Lu}/0]+[!?])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex("(?<! ) +[-+] +")]
    private static partial Regex SpacedSign();

    [GeneratedRegex(@"angle[^a-z0-9\n]{0,9}deg", RegexOptions.IgnoreCase)]
    private static partial Regex PathTableHeader();
}
