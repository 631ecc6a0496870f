using System.Numerics;

namespace FddMimo.Numerics;

/// <summary>Complex exponentials along a vector.</summary>
internal static class Phasors
{
    /// <summary>destination[n] = first · exp(j n step).</summary>
    /// <remarks>Each pass doubles the filled part with one exact phasor, so the error grows with log n, not with n.</remarks>
    public static void Fill(Complex first, double stepRad, ComplexSpan destination)
    {
        if (destination.Length > 0)
        {
            destination[0] = first;
        }

        for (int done = 1; done < destination.Length; done *= 2)
        {
            int count = Math.Min(done, destination.Length - done);
            destination.Slice(done, count).Assign(Scalars.Phasor(done * stepRad), destination.Slice(0, count));
        }
    }

    /// <summary>Σ exp(j (n - (count - 1) / 2) step) over n &lt; count, which is real.</summary>
    public static double CentredSum(int count, double stepRad)
    {
        double wrapped = Scalars.WrapAngle(stepRad), sin = Math.Sin(wrapped / 2);
        bool flipped = count % 2 == 0 && Math.Round((stepRad - wrapped) / (2 * Math.PI)) % 2 != 0;
        return (flipped ? -1 : 1) * (sin == 0 ? count : Math.Sin(count * wrapped / 2) / sin);
    }
}
