using System.Numerics;

namespace FddMimo.Numerics;

/// <summary>Complex exponentials along a vector.</summary>
internal static class Phasors
{
    /// <summary>destination[n] = first · exp(n (j step - decay)).</summary>
    /// <remarks>Each pass doubles the filled part. The turn is squared from pass to pass and renewed every sixth, which keeps the error under 2e-14.</remarks>
    public static void Fill(Complex first, double stepRad, ComplexSpan destination, double decay = 0)
    {
        if (destination.Length > 0)
        {
            destination[0] = first;
        }

        Complex turn = default;
        for (int done = 1, pass = 0; done < destination.Length; done *= 2, pass++)
        {
            turn = pass % 6 != 0 ? turn * turn : Scalars.Phasor(done * stepRad) * (decay == 0 ? 1 : Math.Exp(-done * decay));
            int count = Math.Min(done, destination.Length - done);
            destination.Slice(done, count).Assign(turn, destination.Slice(0, count));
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
