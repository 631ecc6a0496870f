using System.Numerics;

namespace FddMimo.Feedback.Nr;

/// <summary>The two kinds of field in an NR report: one of several choices, and a subset.</summary>
internal static class Fields
{
    public static void AppendChoice(this BitReport report, int value, int choices) => report.Append((ulong)value, BitReport.WidthFor(choices));

    public static int ReadChoice(this BitReport report, ref int position, int choices) => (int)report.Read(ref position, BitReport.WidthFor(choices));

    /// <summary>Appends the combinatorial index of TS 38.214 clause 5.2.2.2.3 for increasing members below <paramref name="size"/>.</summary>
    public static void AppendSubset(this BitReport report, int[] members, int size)
    {
        BigInteger index = 0;
        for (int i = 0; i < members.Length; i++)
        {
            index += BitReport.Combinations(size - 1 - members[i], members.Length - i);
        }

        report.AppendWide(index, BitReport.WidthFor(BitReport.Combinations(size, members.Length)));
    }

    public static int[] ReadSubset(this BitReport report, ref int position, int count, int size)
    {
        BigInteger index = report.ReadWide(ref position, BitReport.WidthFor(BitReport.Combinations(size, count)));
        var members = new int[count];
        for (int i = 0, member = 0; i < count; member++)
        {
            BigInteger later = BitReport.Combinations(size - 1 - member, count - i);
            if (later <= index)
            {
                index -= later;
                members[i++] = member;
            }
        }

        return members;
    }
}
