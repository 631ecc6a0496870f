using System.IO.Compression;
using System.Text;

namespace FddMimo.Formats;

/// <summary>Writes npy version 1 as little-endian float64, complex128 or int64 in C order, and npz as <c>numpy.savez</c> does.</summary>
internal static class NpyWriter
{
    public static void WriteArchive(Stream stream, IReadOnlyList<(string Name, NumericArray Array)> arrays)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach ((string name, NumericArray array) in arrays)
        {
            ZipArchiveEntry entry = archive.CreateEntry(name + ".npy", CompressionLevel.NoCompression);
            entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using var member = new BufferedStream(entry.Open(), 1 << 16);
            WriteSingle(member, array);
        }
    }

    public static void WriteSingle(Stream stream, NumericArray array)
    {
        bool integer = array.IsInteger && array.Im is null;
        string type = array.Im is not null ? "c16" : integer ? "i8" : "f8";
        string header = $"{{'descr': '<{type}', 'fortran_order': False, 'shape': ({string.Join(", ", array.Shape)}{(array.Shape.Length == 1 ? "," : "")}), }}";

        // With the 10 bytes before it and its line end, the header fills a multiple of 64 bytes.
        header = header.PadRight(((header.Length + 11 + 63) / 64 * 64) - 11) + "\n";
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write([.. NpyReader.Magic, 1, 0]);
        writer.Write((ushort)header.Length);
        writer.Write(header.AsSpan());
        for (int i = 0; i < array.Re.Length; i++)
        {
            writer.Write(integer ? (long)array.Re[i] : BitConverter.DoubleToInt64Bits(array.Re[i]));
            if (array.Im is not null)
            {
                writer.Write(array.Im[i]);
            }
        }
    }
}
