using System.Text;

namespace FddMimo.Formats;

/// <summary>Writes uncompressed little-endian MAT v5 files of doubles. A scalar becomes 1 × 1 and a vector 1 × N.</summary>
internal static class Mat5Writer
{
    private const int Int8 = 1, Int32 = 5, UInt32 = 6, Double = 9, Matrix = 14, DoubleClass = 6, ComplexFlag = 0x800;

    public static void Write(string path, Stream stream, IReadOnlyList<(string Name, NumericArray Array)> arrays)
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write("MATLAB 5.0 MAT-file, written by FddMimo".PadRight(116).AsSpan());
        writer.Write([0, 0, 0, 0, 0, 0, 0, 0, 0, 1, (byte)'I', (byte)'M']);
        foreach ((string name, NumericArray array) in arrays)
        {
            int[] shape = [.. Enumerable.Repeat(1, Math.Max(0, 2 - array.Shape.Length)), .. array.Shape];
            long bytes = Padded(8) + Padded(4 * shape.Length) + Padded(name.Length) + (Padded(8L * array.Re.Length) * (array.Im is null ? 1 : 2));
            if (bytes > int.MaxValue)
            {
                throw InputFile.Error(path, $"{name} is larger than the 2 GiB that a MAT v5 variable can hold; write .npz");
            }

            NumericArray columnMajor = array.Reversed();
            writer.Write(Matrix);
            writer.Write((int)bytes);
            Element(writer, UInt32, 8, () => writer.Write((long)(DoubleClass | (array.Im is null ? 0 : ComplexFlag))));
            Element(writer, Int32, 4 * shape.Length, () => Array.ForEach(shape, writer.Write));
            Element(writer, Int8, name.Length, () => writer.Write(name.AsSpan()));
            foreach (double[] part in new[] { columnMajor.Re, columnMajor.Im }.OfType<double[]>())
            {
                Element(writer, Double, 8 * part.Length, () => Array.ForEach(part, writer.Write));
            }
        }
    }

    /// <summary>The size of an element with its tag and its padding.</summary>
    private static long Padded(long bytes) => 8 + ((bytes + 7) / 8 * 8);

    private static void Element(BinaryWriter writer, int type, int bytes, Action content)
    {
        writer.Write(type);
        writer.Write(bytes);
        content();
        writer.Write(new byte[-bytes & 7]);
    }
}
