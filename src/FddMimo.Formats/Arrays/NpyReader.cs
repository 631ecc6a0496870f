using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace FddMimo.Formats;

/// <summary>Reads numpy's npy format, versions 1 to 3, and npz, a zip archive of such files. Pickles are listed and never read.</summary>
internal static partial class NpyReader
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static List<StoredVariable> ListSingle(Stream file)
    {
        Header header = ReadHeader(file);
        return [header.Variable("", stream => ReadArray(stream, stream.Length))];
    }

    public static List<StoredVariable> ListArchive(Stream file)
    {
        using ZipArchive archive = OpenArchive(file);
        var variables = new List<StoredVariable>();
        foreach ((int index, ZipArchiveEntry entry) in archive.Entries.Index().Where(member => member.Item.FullName.EndsWith(".npy", StringComparison.Ordinal)))
        {
            using Stream member = OpenMember(entry, file.Length);
            FileLimits.Add(variables, ReadHeader(member).Variable(entry.FullName[..^4], stream => ReadMember(stream, index)));
        }

        return variables;
    }

    private static ZipArchive OpenArchive(Stream file)
    {
        try
        {
            return new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        }
        catch (InvalidDataException)
        {
            // A zip archive's directory is its last part.
            throw new EndOfStreamException();
        }
    }

    private static Stream OpenMember(ZipArchiveEntry entry, long fileBytes) =>
        entry.CompressedLength < 0 || entry.CompressedLength > fileBytes || entry.Length < 0 || entry.Length > (entry.CompressedLength + 1) * FileLimits.PackingRatio
            ? throw new InvalidDataException($"member {InputFile.Show(entry.FullName)} claims more bytes than the file can hold")
            : entry.Open();

    private static NumericArray ReadMember(Stream file, int index)
    {
        using ZipArchive archive = OpenArchive(file);
        ZipArchiveEntry entry = archive.Entries[index];
        using var member = new Crc32Stream(OpenMember(entry, file.Length));
        NumericArray array = ReadArray(member, entry.Length);
        member.CopyTo(Stream.Null);
        return member.Checksum == entry.Crc32 ? array : throw new InvalidDataException("the data does not match its checksum");
    }

    private static NumericArray ReadArray(Stream stream, long bytes)
    {
        Header header = ReadHeader(stream);
        int count = FileLimits.Count(header.Shape);
        bool complex = header.Kind == StoredVariable.Complex;
        if ((long)count * header.Type.Bytes * (complex ? 2 : 1) > bytes)
        {
            throw new EndOfStreamException();
        }

        (double[] re, double[]? im) = complex ? header.Type.ReadPairs(stream, count) : (header.Type.Read(stream, count), null);
        return header.ColumnMajor ? NumericArray.FromColumnMajor(header.Shape, re, im) : new NumericArray(header.Shape, re, im);
    }

    private static Header ReadHeader(Stream stream)
    {
        byte[] start = InputFile.Bytes(stream, 8);
        if (!start.AsSpan().StartsWith(Magic) || start[6] is < 1 or > 3)
        {
            throw new InvalidDataException("an array does not start as npy version 1, 2 or 3 does");
        }

        Span<byte> size = stackalloc byte[4];
        stream.ReadExactly(size[..(start[6] == 1 ? 2 : 4)]);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(size);
        string text = length <= FileLimits.HeaderBytes
            ? Encoding.Latin1.GetString(InputFile.Bytes(stream, length))
            : throw new InvalidDataException($"an npy header of {length} bytes is above the limit of {FileLimits.HeaderBytes}");
        Match type = TypePattern().Match(text), order = OrderPattern().Match(text), axes = ShapePattern().Match(text);
        if (!type.Success || !order.Success || !axes.Success)
        {
            throw new InvalidDataException("an npy header lacks a valid descr, fortran_order or shape");
        }

        int[] shape = [.. axes.Groups[1].Captures.Select(axis => int.TryParse(axis.ValueSpan, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new InvalidDataException($"an axis of {InputFile.Show(axis.ValueSpan)} is above the limit of {FileLimits.Values} values in one variable"))];
        string letter = type.Groups["kind"].Value;
        _ = int.TryParse(type.Groups["bytes"].ValueSpan, CultureInfo.InvariantCulture, out int bytes);
        bool bigEndian = type.Groups["order"].Value == ">";
        NumberType number = letter switch
        {
            "c" when bytes is 8 or 16 => new('f', bytes / 2, bigEndian),
            "b" => new('u', bytes, bigEndian),
            "f" or "i" or "u" => new(letter[0], bytes, bigEndian),
            _ => default,
        };
        string kind = letter switch
        {
            _ when number.IsKnown => letter == "c" ? StoredVariable.Complex : StoredVariable.Real,
            "S" or "U" => StoredVariable.Text,
            "O" => "pickled objects",
            "" => "records",
            _ => $"dtype {letter}{bytes}",
        };
        return new Header(kind, number, shape, order.Groups[1].Value == "True");
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*(?:\[|['"](?<order>[<>|=]?)(?<kind>[A-Za-z])(?<bytes>[0-9]*)(?:\[\w+\])?['"])""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderPattern();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>([0-9]+)L?\s*(?:,\s*|(?=\))))*\)""")]
    private static partial Regex ShapePattern();

    private sealed record Header(string Kind, NumberType Type, int[] Shape, bool ColumnMajor)
    {
        public StoredVariable Variable(string name, Func<Stream, StoredValue> load) =>
            Type.IsKnown ? new StoredVariable(name, Kind, Shape, load) : StoredVariable.Other(name, Kind, Shape);
    }
}
