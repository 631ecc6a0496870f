using FddMimo.Numerics;

namespace FddMimo.Feedback.Phase;

/// <summary>Uniform quantisation of a phase to the nearest of 2^B points on the circle, and its statistics.</summary>
internal static class PhaseQuantizer
{
    // A double holds no more of a phase. Further bits are sent as zeros.
    private const int UsefulBits = 52;

    /// <summary>η(B) = E[exp(j error)] = sinc(π / 2^B), and 0 without bits.</summary>
    public static double Eta(int bits) => bits == 0 ? 0 : Scalars.Sinc(Math.ScaleB(Math.PI, -bits));

    /// <summary>1 - η², to full relative accuracy at any B.</summary>
    public static double ErrorShare(int bits)
    {
        if (bits < 6)
        {
            return 1 - (Eta(bits) * Eta(bits));
        }

        double x2 = Math.ScaleB(Math.PI * Math.PI, -2 * bits);
        return x2 * ((1.0 / 3) - (x2 * ((2.0 / 45) - (x2 * ((1.0 / 315) - (x2 * ((2.0 / 14175) - (x2 * 2 / 467775))))))));
    }

    /// <summary>The natural logarithm of η(B + 1)² - η(B)², which neither cancels nor underflows. The first two bits gain exactly alike.</summary>
    public static double LogGain(int bits)
    {
        int from = Math.Max(bits, 1);
        double half = Math.ScaleB(Math.PI, -from - 1);
        return (2 * (Math.Log(Math.PI) - ((from + 1) * Math.Log(2)))) + (4 * Math.Log(Scalars.Sinc(half)));
    }

    /// <summary>Appends the index of the nearest point, and returns that point.</summary>
    public static double Write(double phaseRad, int bits, BitReport report)
    {
        int useful = Math.Min(bits, UsefulBits);
        ulong index = (ulong)(long)Math.Round(Math.ScaleB(Scalars.WrapAngle(phaseRad) / (2 * Math.PI), useful)) & ((1UL << useful) - 1);
        report.Append(index, useful);
        for (int bit = useful; bit < bits; bit++)
        {
            report.Append(0, 1);
        }

        return Point(index, useful);
    }

    /// <summary>Reads one phase, in [0, 2π).</summary>
    public static double Read(BitReport report, ref int position, int bits)
    {
        int useful = Math.Min(bits, UsefulBits);
        ulong index = report.Read(ref position, useful);
        position += bits - useful;
        return Point(index, useful);
    }

    private static double Point(ulong index, int bits) => Math.ScaleB(2 * Math.PI * index, -bits);
}
