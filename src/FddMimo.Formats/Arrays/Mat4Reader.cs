using System.Buffers.Binary;
using System.Text;

namespace FddMimo.Formats;

/// <summary>Reads MAT v4: a run of matrices, each a header of five integers, a name and its values in column-major order.</summary>
internal static class Mat4Reader
{
    private const int HeaderBytes = 20, TextMatrix = 1, SparseMatrix = 2;

    private static readonly (char Kind, int Bytes)[] Precisions = [('f', 8), ('f', 4), ('i', 4), ('i', 2), ('u', 2), ('u', 1)];

    /// <summary>The format has no signature, so a file is taken for it if it starts with a valid header.</summary>
    public static bool Starts(ReadOnlySpan<byte> head) => head.Length >= HeaderBytes && Parse(head) is not null;

    public static List<StoredVariable> List(Stream file)
    {
        var variables = new List<StoredVariable>();
        while (file.Position < file.Length)
        {
            Header header = Parse(InputFile.Bytes(file, HeaderBytes)) ?? throw new InvalidDataException($"there is no valid MAT v4 header at byte {file.Position - HeaderBytes}");
            string name = Encoding.Latin1.GetString(InputFile.Bytes(file, header.NameBytes)).TrimEnd('\0');
            long start = file.Position;
            double bytes = (double)header.Rows * header.Columns * header.Type.Bytes * (header.Complex ? 2 : 1);
            long end = bytes <= file.Length - start ? start + (long)bytes : throw new EndOfStreamException();
            FileLimits.Add(variables, header.Form switch
            {
                TextMatrix => StoredVariable.Other(name, StoredVariable.Text, [header.Rows, header.Columns]),
                SparseMatrix => Sparse(name, header, file),
                _ => new StoredVariable(name, header.Complex ? StoredVariable.Complex : StoredVariable.Real, [header.Rows, header.Columns], stream =>
                {
                    stream.Position = start;
                    int count = FileLimits.Count([header.Rows, header.Columns]);
                    return NumericArray.FromColumnMajor([header.Rows, header.Columns], header.Type.Read(stream, count), header.Complex ? header.Type.Read(stream, count) : null);
                }),
            });
            file.Position = end;
        }

        return variables;
    }

    private static Header? Parse(ReadOnlySpan<byte> bytes)
    {
        // The first integer's decimal digits are byte order, zero, precision and form.
        bool bigEndian = BinaryPrimitives.ReadUInt32LittleEndian(bytes) >= 1000;
        int[] words = new int[5];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = bigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes[(4 * i)..]) : BinaryPrimitives.ReadInt32LittleEndian(bytes[(4 * i)..]);
        }

        long digits = words[0] - (bigEndian ? 1000L : 0);
        return digits is >= 0 and < 60 && digits % 10 <= SparseMatrix && words is [_, >= 0, >= 0, 0 or 1, > 0 and <= FileLimits.HeaderBytes]
            ? new Header(new NumberType(Precisions[digits / 10].Kind, Precisions[digits / 10].Bytes, bigEndian), (int)digits % 10, words[1], words[2], words[3] == 1, words[4])
            : null;
    }

    /// <summary>A sparse matrix is stored as a table of row, column, real part and perhaps imaginary part, whose last line gives the size.</summary>
    private static StoredVariable Sparse(string name, Header header, Stream file)
    {
        int lines = header is { Rows: > 0, Columns: 3 or 4 } ? header.Rows : throw new InvalidDataException("a sparse matrix is not a table of 3 or 4 columns");
        long start = file.Position;
        int Size(long column)
        {
            file.Position = start + ((((column + 1) * lines) - 1) * header.Type.Bytes);
            return (int)header.Type.Read(file, 1)[0];
        }

        int[] shape = [Size(0), Size(1)];
        return new StoredVariable(name, StoredVariable.Sparse, shape, stream =>
        {
            stream.Position = start;
            double[] table = header.Type.Read(stream, FileLimits.Count([lines, header.Columns]));
            IEnumerable<(double, double)> places = Enumerable.Range(0, lines - 1).Select(line => (table[line] - 1, table[lines + line] - 1));
            return SparseArray.Dense(shape, places, table[(2 * lines)..(3 * lines)], header.Columns == 4 ? table[(3 * lines)..] : null);
        });
    }

    private sealed record Header(NumberType Type, int Form, int Rows, int Columns, bool Complex, int NameBytes);
}
