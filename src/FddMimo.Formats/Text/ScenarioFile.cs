using System.Globalization;
using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace FddMimo.Formats;

/// <summary>One key of a scenario file, with its value or the elements of its list as invariant text.</summary>
internal sealed record ScenarioEntry(string Key, IReadOnlyList<string> Values, int Line);

/// <summary>Reads a scenario: TOML with flat keys. The caller knows the keys and checks them.</summary>
internal static partial class ScenarioFile
{
    public static IReadOnlyList<ScenarioEntry> Read(string path)
    {
        string text = Typography().Replace(TextFile.Read(path, FileLimits.SettingsBytes), Straighten) + "\n";
        DocumentSyntax document = Parse(path, text);
        if (document.Tables.FirstOrDefault() is { } table)
        {
            throw InputFile.Error(path, table.Span.Start.Line + 1, "a scenario has no [tables]; delete this line and keep the keys below it");
        }

        var entries = new OrderedDictionary<string, ScenarioEntry>(StringComparer.Ordinal);
        foreach (KeyValueSyntax pair in document.KeyValues)
        {
            int line = pair.Key!.Span.Start.Line + 1;
            string key = pair.Key.Key is BareKeySyntax bare ? bare.Key!.Text! : ((StringValueSyntax)pair.Key.Key!).Value ?? "";
            InputException Error(string cause) => InputFile.Error(path, line, $"{InputFile.Show(key)} {cause}");

            IEnumerable<ValueSyntax?> values = pair.Value is ArraySyntax list ? list.Items.Select(item => item.Value) : [pair.Value];
            string[] texts = [.. values.Select(value => value switch
            {
                _ when pair.Key.DotKeys.Any() => throw Error("is followed by a dot, and a scenario has no tables; write the setting's name alone"),
                StringValueSyntax word when word.Token!.Text is ['"', ..] raw && ControlEscape().IsMatch(raw) => throw Error(BackslashAdvice),
                StringValueSyntax word => word.Value ?? "",
                IntegerValueSyntax integer => integer.Value.ToString(CultureInfo.InvariantCulture),
                FloatValueSyntax number => number.Value.ToString("R", CultureInfo.InvariantCulture),
                BooleanValueSyntax flag => flag.Value ? "true" : "false",
                ArraySyntax => throw Error("has a list inside a list; write one flat list, such as [16, 32]"),
                InlineTableSyntax => throw Error("holds a table; write a value, or a list such as [16, 32]"),
                _ => throw Error("holds a date or a time; write a number, or put text or a range in quotes"),
            })];
            if (texts.Length == 0)
            {
                throw Error("is an empty list; give it a value or delete the line");
            }

            if (!entries.TryAdd(key, new ScenarioEntry(key, texts, line)))
            {
                throw Error($"is already set on line {entries[key].Line}; keep one, or sweep with a list such as [16, 32]");
            }
        }

        return [.. entries.Values];
    }

    /// <summary>A TOML string literal that <see cref="Read"/> turns back into the text.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) || c == '\uFEFF' ? $"\\u{(int)c:X4}" : $"{c}"))}\"";

    private static string BackslashAdvice => @"has a backslash inside double quotes, where TOML reads it as an escape; write a Windows path in single quotes, as 'C:\data', or with /";

    private static DocumentSyntax Parse(string path, string text)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, path, validate: false);
        }
        catch (TomlException error)
        {
            throw InputFile.Error(path, $"this is not flat TOML ({error.Message}); write one key = value a line");
        }

        if (document.Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error).MinBy(message => message.Span.Start.Line) is not { } first)
        {
            return document;
        }

        string[] lines = text.TrimEnd().Split('\n');
        int index = Math.Clamp(first.Span.Start.Line, 0, lines.Length - 1);
        string line = lines[index].Trim(), value = line[(line.IndexOf('=', StringComparison.Ordinal) + 1)..].Trim();
        string cause = line switch
        {
            _ when value.StartsWith('"') && value.Contains('\\', StringComparison.Ordinal) => BackslashAdvice,
            _ when value == line => "is not a setting; write key = value, close any open [ or quote, and start a comment with #",
            _ when value is "" or ['#', ..] => "has no value; give one or delete the line",
            _ when BareRange().IsMatch(value) => "has a range without quotes; write it as \"0:3:21\"",
            _ when CommaNumber().IsMatch(value) => "has a decimal comma, or a list without brackets; write 3.5, or [16, 32]",
            _ when char.IsLetter(value[0]) || value[0] is '/' or '~' || value.StartsWith("./", StringComparison.Ordinal) || value.StartsWith("..", StringComparison.Ordinal) =>
                "has text without quotes; write it as \"text\"",
            _ => $"is not valid TOML ({first.Message.TrimEnd('.')}); write a number such as 0.5 with no unit, \"text\", or a list such as [16, 32]",
        };
        throw InputFile.Error(path, index + 1, $"{InputFile.Show(line)} {cause}");
    }

    /// <summary>Undoes what word processors do to quotes, minus signs and spaces. Strings and comments stay as they are.</summary>
    private static string Straighten(Match match) => match.Value[0] switch
    {
        '"' or '\'' or '#' => match.Value,
        '\u201C' or '\u201E' => $"\"{match.Value[1..^1]}\"",
        '\u2018' => $"'{match.Value[1..^1]}'",
        '\u2212' or '\u2013' => "-",
        _ => " ",
    };

    [GeneratedRegex("""
        "(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|#.*|[\u201C\u201E][^\u201C\u201D\u201E\n]*[\u201C\u201D]|\u2018[^\u2018\u2019\n]*\u2019|[\u2212\u2013\u00A0\u2009\u200B\u202F\u3000]
        """)]
    private static partial Regex Typography();

    [GeneratedRegex(@"^(?>[^\\]|\\[^btnfrex])*\\[btnfrex]", RegexOptions.Singleline)]
    private static partial Regex ControlEscape();

    [GeneratedRegex("^[-+]?[0-9.]+ *, *[-+]?[0-9]")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(@"^\[? *[-+]?[0-9.]+ *: *[-+]?[0-9.]")]
    private static partial Regex BareRange();
}
