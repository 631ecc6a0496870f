using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace FddMimo.Formats;

/// <summary>
/// Reads level 5 MAT files, which MATLAB's <c>-v6</c> and <c>-v7</c> write, in either byte order. The file is a run of
/// tagged elements, one per variable and perhaps compressed. An instance reads one variable, from start to end.
/// </summary>
internal sealed class Mat5Reader
{
    public const int HeaderBytes = 128;

    private const int MatrixTag = 14, CompressedTag = 15;
    private const int CellClass = 1, StructClass = 2, CharClass = 4, SparseClass = 5, FirstNumericClass = 6, LastNumericClass = 15, FunctionClass = 16, OpaqueClass = 17;
    private const int ComplexFlag = 0x800, LogicalFlag = 0x200;

    private readonly Stream _stream;
    private readonly bool _bigEndian;
    private readonly ValueBudget _budget = new();
    private long _position;

    private Mat5Reader(Stream stream, bool bigEndian) => (_stream, _bigEndian) = (stream, bigEndian);

    public static List<StoredVariable> List(Stream file)
    {
        bool bigEndian = InputFile.Bytes(file, HeaderBytes)[^1] == 'I';
        var variables = new List<StoredVariable>();
        var top = new Mat5Reader(file, bigEndian);
        while (file.Position < file.Length)
        {
            long start = file.Position;
            uint type = top.Word(), bytes = top.Word();
            if (type is not (MatrixTag or CompressedTag))
            {
                throw new InvalidDataException($"no variable starts at byte {start}");
            }

            long end = start + 8 + bytes <= file.Length ? start + 8 + bytes : throw new EndOfStreamException();
            T Enter<T>(Stream stream, bool whole, Func<Mat5Reader, long, T> read)
            {
                stream.Position = type == CompressedTag ? start + 8 : start;
                using Stream? unpacked = type == CompressedTag ? new BufferedStream(new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true), whole ? 1 << 16 : 256) : null;
                var reader = new Mat5Reader(unpacked ?? stream, bigEndian);
                T result = read(reader, reader.MatrixEnd(8 + (bytes * (long)(unpacked is null ? 1 : FileLimits.PackingRatio))));
                if (whole)
                {
                    // zlib compares its checksum on reaching the end.
                    unpacked?.CopyTo(Stream.Null);
                }

                return result;
            }

            // The nameless variable is MATLAB's own store for objects.
            if (bytes > 0 && Enter(file, whole: false, (reader, limit) => reader.ReadHeader(limit)) is { Name.Length: > 0 } header)
            {
                FileLimits.Add(variables, new StoredVariable(header.Name, header.Kind, header.Shape, stream => Enter(stream, whole: true, (reader, limit) => reader.ReadValue(limit, 0))));
            }

            file.Position = end;
        }

        return variables;
    }

    private static InvalidDataException Overrun() => new("an element claims more bytes than the variable around it has");

    private uint Word()
    {
        Span<byte> bytes = stackalloc byte[4];
        _stream.ReadExactly(bytes);
        _position += 4;
        return _bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    private void SkipTo(long position)
    {
        Span<byte> scratch = stackalloc byte[256];
        for (int step; (step = (int)Math.Min(position - _position, scratch.Length)) > 0; _position += step)
        {
            _stream.ReadExactly(scratch[..step]);
        }
    }

    /// <summary>Reads a matrix element's tag, and returns where the element ends.</summary>
    private long MatrixEnd(long limit)
    {
        uint type = Word(), bytes = Word();
        return type != MatrixTag ? throw new InvalidDataException($"an element of type {type} stands where a matrix belongs")
            : _position + bytes <= limit ? _position + bytes
            : throw Overrun();
    }

    /// <summary>Reads a data element's tag. One of up to 4 bytes has its size in the upper half of its type.</summary>
    private (NumberType Type, int Count) Tag(long limit)
    {
        SkipTo((_position + 7) & ~7L);
        uint word = Word(), bytes = word >> 16 == 0 ? Word() : word >> 16;
        (char kind, int size) = (word & 0xFFFF) switch
        {
            1 => ('i', 1),
            2 or 16 => ('u', 1),
            3 => ('i', 2),
            4 => ('u', 2),
            5 => ('i', 4),
            6 => ('u', 4),
            7 => ('f', 4),
            9 => ('f', 8),
            12 => ('i', 8),
            13 => ('u', 8),
            var other => throw new InvalidDataException($"an element of type {other} stands where numbers belong"),
        };
        return _position + bytes > limit || (word >> 16 > 4) || bytes % size != 0 ? throw Overrun() : (new NumberType(kind, size, _bigEndian), (int)Math.Min(bytes / size, int.MaxValue));
    }

    private double[] Numbers(long limit, int least, int most, string what)
    {
        (NumberType type, int count) = Tag(limit);
        if (count < least || count > most)
        {
            throw new InvalidDataException($"there are {count} {what} where {(least == most ? $"{least}" : $"{least} to {most}")} belong");
        }

        _position += (long)count * type.Bytes;
        return type.Read(_stream, count);
    }

    private string Characters(long limit, int most) => Encoding.Latin1.GetString(Array.ConvertAll(Numbers(limit, 0, most, "bytes of names"), code => (byte)(int)code));

    private Header ReadHeader(long limit)
    {
        int flags = (int)((long)Numbers(limit, 2, 2, "flag words")[0] & 0xFFFF), matlabClass = flags & 0xFF;
        int[] shape = matlabClass == OpaqueClass ? [1, 1] : Array.ConvertAll(Numbers(limit, 2, FileLimits.Dimensions, "dimensions"), size => (int)size);
        bool complex = (flags & ComplexFlag) != 0;
        return new Header(Characters(limit, FileLimits.HeaderBytes), shape, complex, matlabClass switch
        {
            >= FirstNumericClass and <= LastNumericClass => complex ? StoredVariable.Complex : StoredVariable.Real,
            CellClass => StoredVariable.Cell,
            StructClass => StoredVariable.Struct,
            CharClass => StoredVariable.Text,
            SparseClass => (flags & LogicalFlag) == 0 && shape.Length == 2 ? StoredVariable.Sparse : "sparse logical",
            FunctionClass => "function handle",
            _ => "object",
        });
    }

    private StoredValue ReadValue(long limit, int depth)
    {
        if (_position == limit)
        {
            return new NumericArray([0, 0], []);
        }

        Header header = ReadHeader(limit);
        switch (header.Kind)
        {
            case StoredVariable.Real or StoredVariable.Complex:
                int count = _budget.Numbers(header.Shape);
                return NumericArray.FromColumnMajor(header.Shape, Numbers(limit, count, count, "values"), header.Complex ? Numbers(limit, count, count, "imaginary parts") : null);
            case StoredVariable.Sparse when depth == 0:
                return ReadSparse(header, limit);
            case StoredVariable.Cell:
                return new CellArray(header.Shape, ReadChildren(_budget.Cells(header.Shape, 1, depth), limit, depth));
            case StoredVariable.Struct:
                int width = Math.Max(1, (int)Numbers(limit, 1, 1, "lengths of field names")[0]);
                string names = Characters(limit, 16 * FileLimits.HeaderBytes);
                string[] fields = [.. Enumerable.Range(0, names.Length / width).Select(field => names.Substring(field * width, width).Split('\0', 2)[0])];
                return new StructArray(header.Shape, fields, ReadChildren(_budget.Cells(header.Shape, fields.Length, depth), limit, depth));
            default:
                return new OtherValue(header.Shape);
        }
    }

    private StoredValue[] ReadChildren(int count, long limit, int depth)
    {
        var children = count <= (limit - _position) / 8 ? new StoredValue[count] : throw Overrun();
        for (int i = 0; i < count; i++)
        {
            SkipTo((_position + 7) & ~7L);
            long end = MatrixEnd(limit);
            children[i] = ReadValue(end, depth + 1);
            SkipTo(end);
        }

        return children;
    }

    /// <summary>Each entry's row, then the index of each column's first entry, then the values.</summary>
    private NumericArray ReadSparse(Header header, long limit)
    {
        double[] Part(string what) => Numbers(limit, 0, FileLimits.SparseValues + 1, what);

        double[] rows = Part("row indices"), starts = Part("column starts");
        if (starts is not [0, .., double entries] || !(entries <= rows.Length) || starts.Zip(starts.Skip(1)).Any(pair => !(pair.First <= pair.Second)))
        {
            throw new InvalidDataException("the columns of a sparse matrix do not follow one another");
        }

        IEnumerable<double> columns = Enumerable.Range(0, starts.Length - 1).SelectMany(column => Enumerable.Repeat<double>(column, (int)(starts[column + 1] - starts[column])));
        return SparseArray.Dense(header.Shape, rows.Zip(columns), Part("values"), header.Complex ? Part("imaginary parts") : null);
    }

    private readonly record struct Header(string Name, int[] Shape, bool Complex, string Kind);
}
