using System.Text;

namespace FddMimo.Formats;

/// <summary>Decodes text however it was saved: UTF-8, UTF-16 or UTF-32 with a byte-order mark, UTF-8 or UTF-16 without, or else Windows-1252.</summary>
internal static class TextFile
{
    private static readonly Encoding Legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The whole text, with LF line ends.</summary>
    public static string Read(string path, long limitBytes, List<string>? warnings = null)
    {
        byte[] bytes = InputFile.Read(path, limitBytes, stream => InputFile.Bytes(stream, stream.Length));
        if (Detect(bytes) == Legacy)
        {
            warnings?.Add("the text is not UTF-8 and is read as Windows-1252, which can change labels but no numbers; save it as UTF-8 if they look wrong");
        }

        string text = Decode(bytes);
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw InputFile.Error(path, "this is binary data where text was expected; check the path, or save the file as UTF-8 text")
            : text;
    }

    /// <summary>The text of some bytes, with LF line ends and without byte-order marks or DOS's end mark.</summary>
    public static string Decode(byte[] bytes) => Detect(bytes)
        .GetString(bytes.AsSpan(bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? 3 : 0))
        .Replace("\uFEFF", "", StringComparison.Ordinal)
        .Replace("\r\r\n", "\n", StringComparison.Ordinal)
        .Replace("\r\n", "\n", StringComparison.Ordinal)
        .Replace('\r', '\n')
        .TrimEnd('\u001A');

    private static Encoding Detect(byte[] bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Legacy,
    };
}
