using System.Text;

namespace FddMimo.Formats;

/// <summary>Replaces a file in one step, so that its earlier content survives any failure.</summary>
internal static class AtomicFile
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Writes beside the target, flushes to disk and renames. Missing folders are created, and a symbolic link is followed.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        if (IsDevice(path))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        string target = Target(path), folder = InputFile.Parent(target), temporary = TemporaryIn(folder);
        Directory.CreateDirectory(folder);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                // The callback may wrap the stream in a writer that closes it, and the flush to disk must still happen.
                using (var borrowed = new FileStream(new(stream.SafeFileHandle.DangerousGetHandle(), ownsHandle: false), FileAccess.ReadWrite, 1 << 16))
                {
                    write(borrowed);
                }

                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    /// <inheritdoc cref="WriteText(string, string)"/>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, Utf8);
        write(writer);
    });

    /// <summary>Refuses, before any work, a path that <see cref="Write"/> could not write. Leaves nothing behind.</summary>
    public static void RequireWritable(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InputException("the output path is empty; name a file");
        }

        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw InputFile.Error(path, "this is a folder; name a file to write");
        }

        try
        {
            if (!IsDevice(path))
            {
                Probe(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                UnauthorizedAccessException => "permission is denied",
                PathTooLongException => "the name is too long",
                ArgumentException => "the name is not a valid path",
                _ => "its folder takes no new files",
            };
            throw InputFile.Error(path, $"cannot be written, as {cause}; choose another place");
        }
    }

    private static void Probe(string path)
    {
        string target = Target(path), existing = target;
        do
        {
            if (Utf8.GetByteCount(Path.GetFileName(existing)) > 255)
            {
                throw new PathTooLongException();
            }

            existing = Path.GetDirectoryName(existing) ?? throw new DirectoryNotFoundException();
        }
        while (!Path.Exists(existing));

        if (!Directory.Exists(existing))
        {
            throw InputFile.Error(path, $"cannot be written, as {existing} is a file and not a folder; choose another place");
        }

        File.Create(TemporaryIn(existing), 1, FileOptions.DeleteOnClose).Dispose();
    }

    /// <summary>A rename would replace <c>/dev/null</c> itself, so devices are written in place.</summary>
    private static bool IsDevice(string path) => Path.GetFullPath(path) is var full && Path.GetDirectoryName(full) is "/dev" or "/dev/fd" && File.Exists(full);

    private static string Target(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : Path.GetFullPath(path);

    private static string TemporaryIn(string folder) => Path.Combine(folder, $".fddmimo-{Guid.NewGuid():N}.tmp");
}
