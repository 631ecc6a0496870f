using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace FddMimo.Formats;

/// <summary>How a file stores one real number.</summary>
/// <param name="Kind">numpy's letter: <c>f</c> for floating point, <c>i</c> for signed and <c>u</c> for unsigned integers.</param>
/// <param name="Bytes">The size of one number.</param>
/// <param name="BigEndian">The byte order.</param>
internal readonly record struct NumberType(char Kind, int Bytes, bool BigEndian)
{
    private const int ChunkBytes = 1 << 16;

    public bool IsKnown => Kind is 'f' or 'i' or 'u' && (Bytes is 2 or 4 or 8 || (Bytes == 1 && Kind != 'f'));

    /// <summary>Reads numbers as doubles. The caller has checked that the stream can hold that many.</summary>
    public double[] Read(Stream stream, int count)
    {
        double[] values = new double[count];
        Fill(stream, values);
        return values;
    }

    /// <summary>Reads complex numbers that are stored as pairs of parts.</summary>
    public (double[] First, double[] Second) ReadPairs(Stream stream, int count)
    {
        double[] first = new double[count], second = new double[count], chunk = new double[2 * Math.Min(count, 4096)];
        for (int done = 0; done < count;)
        {
            int pairs = Math.Min(count - done, chunk.Length / 2);
            Fill(stream, chunk.AsSpan(0, 2 * pairs));
            for (int i = 0; i < pairs; i++, done++)
            {
                (first[done], second[done]) = (chunk[2 * i], chunk[(2 * i) + 1]);
            }
        }

        return (first, second);
    }

    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> numbers = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = 0; i < numbers.Length; i++)
        {
            values[i] = double.CreateTruncating(numbers[i]);
        }
    }

    private void Fill(Stream stream, Span<double> values)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
        while (!values.IsEmpty)
        {
            int count = Math.Min(values.Length, ChunkBytes / Bytes);
            Span<byte> bytes = buffer.AsSpan(0, count * Bytes);
            stream.ReadExactly(bytes);
            for (int i = 0; BigEndian == BitConverter.IsLittleEndian && i < count; i++)
            {
                bytes.Slice(i * Bytes, Bytes).Reverse();
            }

            Action<ReadOnlySpan<byte>, Span<double>> widen = (Kind, Bytes) switch
            {
                ('f', 8) => Widen<double>,
                ('f', 4) => Widen<float>,
                ('f', _) => Widen<Half>,
                ('i', 8) => Widen<long>,
                ('i', 4) => Widen<int>,
                ('i', 2) => Widen<short>,
                ('i', _) => Widen<sbyte>,
                (_, 8) => Widen<ulong>,
                (_, 4) => Widen<uint>,
                (_, 2) => Widen<ushort>,
                _ => Widen<byte>,
            };
            widen(bytes, values);
            values = values[count..];
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }
}
