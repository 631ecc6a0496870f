using System.Numerics;

namespace FddMimo.Feedback;

/// <summary>Report fields of any width, most significant bit first.</summary>
internal static class WideFields
{
    /// <summary>A report that says nothing.</summary>
    public static BitReport Zeros(int length)
    {
        var report = new BitReport();
        report.AppendWide(0, length);
        return report;
    }

    public static void AppendWide(this BitReport report, BigInteger value, int width)
    {
        for (int left = width; left > 0; left -= 32)
        {
            int part = Math.Min(32, left);
            report.Append((ulong)((value >> (left - part)) & ((1UL << part) - 1)), part);
        }
    }

    public static BigInteger ReadWide(this BitReport report, ref int position, int width)
    {
        BigInteger value = 0;
        for (int left = width; left > 0; left -= 32)
        {
            int part = Math.Min(32, left);
            value = (value << part) | report.Read(ref position, part);
        }

        return value;
    }
}
