using System.Text.Json;

namespace FddMimo.Formats;

/// <summary>Opens inputs, and words what goes wrong with them as one line.</summary>
internal static class InputFile
{
    /// <summary>An error that names the file. Control characters, which could break the line or drive a terminal, are replaced.</summary>
    public static InputException Error(string path, string message) => new(Printable($"{path}: {message}"));

    public static InputException Error(string path, int line, string message) => Error($"{path}, line {line}", message);

    /// <summary>Text from a file, quoted and cut to a length that suits a message.</summary>
    public static string Show(ReadOnlySpan<char> text) => text.Length <= 60 ? $"'{text}'" : $"'{text[..57]}...'";

    /// <summary>The first few names of a list.</summary>
    public static string List(IEnumerable<string> names)
    {
        string[] first = [.. names.Take(13).Select(name => name.Length <= 80 ? name : name[..77] + "...")];
        return first.Length == 0 ? "nothing" : string.Join(", ", first.Take(12)) + (first.Length > 12 ? ", ..." : "");
    }

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) || c is '\u2028' or '\u2029' ? '?' : c));

    /// <summary>Runs a reader on a file. The reader reports damage as <see cref="InvalidDataException"/> or by running off the end.</summary>
    /// <param name="path">The file.</param>
    /// <param name="limitBytes">The largest size to accept.</param>
    /// <param name="read">Gets a seekable stream.</param>
    /// <param name="variable">What is being read, for messages.</param>
    public static T Read<T>(string path, long limitBytes, Func<FileStream, T> read, string? variable = null)
    {
        RequireFile(path);
        string place = variable is null ? path : $"{path}, variable {Show(variable)}";
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
            return !stream.CanSeek ? throw Error(path, "this is a pipe or a device; save its content to a file first")
                : stream.Length > limitBytes ? throw Error(path, $"{stream.Length} bytes are above the limit of {limitBytes >> 20} MiB for this kind of file; check the path, or split the file")
                : read(stream);
        }
        catch (EndOfStreamException)
        {
            throw Error(place, "the data ends too early, so the file is truncated; copy or save it again");
        }
        catch (Exception error) when (error is InvalidDataException or JsonException)
        {
            throw Error(place, $"{error.Message.TrimEnd('.')}; if the file is damaged, copy or save it again");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Error(place, $"cannot be read ({error.Message.TrimEnd('.')}); check the file and its permissions");
        }
    }

    /// <summary>Up to <paramref name="count"/> bytes from the start of a file.</summary>
    public static byte[] Head(string path, int count) => Read(path, FileLimits.StreamedBytes, stream => Bytes(stream, Math.Min(count, stream.Length)));

    public static byte[] Bytes(Stream stream, long count)
    {
        byte[] bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>The files or the folders directly in a folder, in an order that is the same on every machine.</summary>
    public static string[] Entries(string folder, bool folders = false)
    {
        try
        {
            return [.. (folders ? Directory.GetDirectories(folder) : Directory.GetFiles(folder))
                .Where(entry => !Path.GetFileName(entry).StartsWith('.')).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Error(folder, $"cannot be listed ({error.Message.TrimEnd('.')}); check the folder and its permissions");
        }
    }

    /// <summary>The folder that holds a file or another folder.</summary>
    public static string Parent(string path) => Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))) ?? path;

    private static void RequireFile(string path)
    {
        if (!File.Exists(path))
        {
            throw Error(path, Directory.Exists(path) ? "this is a folder; name a file in it" : "there is no such file or folder; check the path");
        }
    }
}
