using System.Buffers;
using System.Numerics;

namespace FddMimo.Numerics;

/// <summary>Power against spatial frequency.</summary>
internal static class Periodogram
{
    /// <summary>Σ over rows of |Σ x[n] exp(-j ω n)|² at ω = 2π k / length, for a power-of-two length of at least the row's.</summary>
    public static double[] Power(ComplexMatrix rows, int length)
    {
        var power = new double[length];
        for (int row = 0; row < rows.Rows; row++)
        {
            AddPower(rows.Row(row), power);
        }

        return power;
    }

    /// <summary>Adds one row's term of <see cref="Power"/>.</summary>
    public static void AddPower(ComplexSpan row, Span<double> power)
    {
        Complex[] rented = ArrayPool<Complex>.Shared.Rent(power.Length);
        Span<Complex> spectrum = rented.AsSpan(0, power.Length);
        Transform(row, spectrum);
        for (int k = 0; k < power.Length; k++)
        {
            power[k] += spectrum[k].Energy();
        }

        ArrayPool<Complex>.Shared.Return(rented);
    }

    /// <summary>The forward transform of a row padded with zeros.</summary>
    public static void Transform(ComplexSpan row, Span<Complex> spectrum)
    {
        for (int n = 0; n < row.Length; n++)
        {
            spectrum[n] = row[n];
        }

        spectrum[row.Length..].Clear();
        Fft.Forward(spectrum);
    }

    /// <summary>Where the parabola through a bin and its two neighbours peaks, as a spatial frequency in [-π, π].</summary>
    public static double PeakRad(ReadOnlySpan<double> power, int bin)
    {
        double left = power[(bin - 1) & (power.Length - 1)], right = power[(bin + 1) & (power.Length - 1)], bend = left + right - (2 * power[bin]);
        return Scalars.WrapAngle(2 * Math.PI * (bin + (bend < 0 ? Math.Clamp((left - right) / (2 * bend), -0.5, 0.5) : 0)) / power.Length);
    }
}
