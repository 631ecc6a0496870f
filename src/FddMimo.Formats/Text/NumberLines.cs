using System.Globalization;
using System.Text.RegularExpressions;

namespace FddMimo.Formats;

/// <summary>Reads a large text file line by line, as blank-separated numbers in C's or Fortran's notation. Blank lines and <c>#</c> comments are passed over.</summary>
internal sealed partial class NumberLines(string path, TextReader reader)
{
    private readonly char[] _buffer = new char[FileLimits.HeaderBytes];
    private readonly double[] _numbers = new double[16];
    private int _start;
    private int _end;
    private int _line;

    /// <summary>An error at the line last read.</summary>
    public InputException Error(string message) => InputFile.Error(path, _line, message);

    /// <summary>The next line with content, trimmed; empty at the end of the file. Valid until the next call.</summary>
    public ReadOnlySpan<char> Next()
    {
        while (true)
        {
            int length = _buffer.AsSpan(_start.._end).IndexOf('\n');
            if (length < 0)
            {
                _buffer.AsSpan(_start.._end).CopyTo(_buffer);
                (_start, _end) = (0, _end - _start);
                _end += reader.ReadBlock(_buffer.AsSpan(_end));
                length = _buffer.AsSpan(0, _end).IndexOf('\n');
            }

            if (_end == _start)
            {
                return [];
            }

            _line++;
            if (length < 0 && _end == _buffer.Length)
            {
                throw Error($"the line is longer than the limit of {_buffer.Length} characters; export the file again");
            }

            ReadOnlySpan<char> line = _buffer.AsSpan(_start, length < 0 ? _end : length).Trim();
            _start = length < 0 ? _end : _start + length + 1;
            if (line is [not '#', ..])
            {
                return line;
            }
        }
    }

    /// <summary>The next line's numbers, valid until the next call.</summary>
    /// <param name="least">The fewest to accept.</param>
    /// <param name="most">The most to accept.</param>
    /// <param name="what">What the line should hold, for messages.</param>
    public ReadOnlySpan<double> Numbers(int least, int most, string what)
    {
        ReadOnlySpan<char> line = Next();
        if (line.IsEmpty)
        {
            throw Error($"the file ends before {what}, so it is truncated; copy or export it again");
        }

        int count = 0;
        bool valid = true;
        foreach (Range range in line.SplitAny(' ', '\t'))
        {
            ReadOnlySpan<char> word = line[range];
            valid = valid && (word.IsEmpty || (count < most && TryParse(word, out _numbers[count++])));
        }

        return valid && count >= least ? _numbers.AsSpan(0, count) : throw Error($"{InputFile.Show(line)} is not {what}; if the file is truncated or was edited, export it again");
    }

    private static bool TryParse(ReadOnlySpan<char> word, out double value) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        || double.TryParse(FortranExponent().Replace(word.ToString(), "E"), NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>Fortran writes D for E, and leaves the letter out before three digits.</summary>
    [GeneratedRegex("[dD]|(?<=[0-9])(?=[-+][0-9]{3}$)")]
    private static partial Regex FortranExponent();
}
