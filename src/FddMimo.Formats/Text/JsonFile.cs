using System.Text;
using System.Text.Json;

namespace FddMimo.Formats;

/// <summary>Reads JSON values that follow one another in a file, and looks into them without throwing on a wrong kind.</summary>
internal static class JsonFile
{
    /// <summary>Hands the top-level values to a reader. Each is parsed only when it is taken.</summary>
    public static T Read<T>(string path, Func<IEnumerable<JsonElement>, T> read) => InputFile.Read(path, FileLimits.TextBytes, stream =>
    {
        byte[] bytes = InputFile.Bytes(stream, stream.Length);
        bool plain = bytes is [(byte)'{', not 0, ..] && System.Text.Unicode.Utf8.IsValid(bytes);
        try
        {
            return read(Values(plain ? bytes : Encoding.UTF8.GetBytes(TextFile.Decode(bytes))));
        }
        catch (InvalidOperationException error)
        {
            // An escape that stands for half a character is found only when its string is read.
            throw new JsonException(error.Message, error);
        }
    });

    /// <summary>An object's member; undefined if there is none.</summary>
    public static JsonElement Member(this JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out JsonElement member) ? member : default;

    public static double? Number(this JsonElement value) => value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) ? number : null;

    /// <summary>A whole number from 0 up.</summary>
    public static int? Index(this JsonElement value) => value.Number() is >= 0 and <= int.MaxValue and double number && double.IsInteger(number) ? (int)number : null;

    public static string? Text(this JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    private static IEnumerable<JsonElement> Values(byte[] bytes)
    {
        var state = new JsonReaderState(new JsonReaderOptions { AllowMultipleValues = true, MaxDepth = FileLimits.Nesting });
        for (int offset = 0; Next(bytes, ref offset, ref state) is JsonElement value;)
        {
            yield return value;
        }
    }

    private static JsonElement? Next(byte[] bytes, ref int offset, ref JsonReaderState state)
    {
        if (!bytes.AsSpan(offset).ContainsAnyExcept(" \t\r\n"u8))
        {
            return null;
        }

        var reader = new Utf8JsonReader(bytes.AsSpan(offset), isFinalBlock: true, state);
        try
        {
            reader.Read();
            var value = JsonElement.ParseValue(ref reader);
            (offset, state) = (offset + (int)reader.BytesConsumed, reader.CurrentState);
            return value;
        }
        catch (JsonException error)
        {
            throw new JsonException($"line {error.LineNumber + 1} is truncated or not valid JSON ({error.Message.Split(" LineNumber:")[0].TrimEnd('.')})", error);
        }
    }
}
