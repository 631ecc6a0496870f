using System.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>Fields for integers that have no bound, in exponential Golomb codes.</summary>
/// <remarks>
/// The code of order k sends n ≥ 0 as m = n + 2^k, after as many zeros as m has digits beyond k + 1. A signed value goes as
/// n = 0, 1, 2, 3, … for 0, -1, 1, -2, ….
/// </remarks>
internal static class GolombFields
{
    // The order of a list is one of 16, from this on. A value's own order is that plus its extra bits, and at least 0.
    private const int OrderBits = 4;
    private const int LowestOrder = -6;

    public static void AppendCount(this BitReport report, long count, int order = 0)
    {
        ulong shifted = (ulong)count + (1UL << order);
        int digits = BitOperations.Log2(shifted) + 1;
        report.Append(0, digits - order - 1);
        report.Append(shifted, digits);
    }

    public static long ReadCount(this BitReport report, ref int position, int order = 0)
    {
        int width = order;
        while (report.Read(ref position, 1) == 0)
        {
            width++;
        }

        return (long)((1UL << width) + report.Read(ref position, width) - (1UL << order));
    }

    public static void AppendSigned(this BitReport report, long value, int order = 0) => report.AppendCount(Folded(value), order);

    public static long ReadSigned(this BitReport report, ref int position, int order = 0)
    {
        long folded = report.ReadCount(ref position, order);
        return folded % 2 == 0 ? folded / 2 : -(folded + 1) / 2;
    }

    /// <summary>Appends the order that makes a list of signed values shortest, and then the list.</summary>
    /// <param name="report">Where to.</param>
    /// <param name="values">Their number must be known to the reader.</param>
    /// <param name="extraBits">How many bits more than the others each value is expected to need. The reader must know these too.</param>
    public static void AppendList(this BitReport report, long[] values, int[] extraBits)
    {
        int Length(int choice) => values.Zip(extraBits, (value, extra) => LengthOf(Folded(value), Order(choice, extra))).Sum();
        int best = Enumerable.Range(0, 1 << OrderBits).MinBy(Length);
        report.Append((ulong)best, OrderBits);
        for (int i = 0; i < values.Length; i++)
        {
            report.AppendSigned(values[i], Order(best, extraBits[i]));
        }
    }

    public static long[] ReadList(this BitReport report, ref int position, int[] extraBits)
    {
        int choice = (int)report.Read(ref position, OrderBits);
        var values = new long[extraBits.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = report.ReadSigned(ref position, Order(choice, extraBits[i]));
        }

        return values;
    }

    private static long Folded(long value) => value >= 0 ? 2 * value : (-2 * value) - 1;

    private static int Order(int choice, int extraBits) => Math.Max(0, LowestOrder + choice + extraBits);

    private static int LengthOf(long count, int order) => (2 * BitOperations.Log2((ulong)count + (1UL << order))) + 1 - order;
}
