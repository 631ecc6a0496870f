using System.Numerics;

namespace FddMimo.Numerics;

/// <summary>Power against spatial frequency.</summary>
internal static class Periodogram
{
    [ThreadStatic]
    private static Complex[]? _spectrum;

    [ThreadStatic]
    private static double[]? _power;

    /// <summary>Σ over rows of |Σ x[n] exp(-j ω n)|² at ω = 2π k / length, for a power-of-two length of at least the row's.</summary>
    /// <returns>This thread's buffer, valid until its next call.</returns>
    public static ReadOnlySpan<double> Power(ComplexMatrix rows, int length)
    {
        Span<Complex> spectrum = Buffers.Take(ref _spectrum, length);
        Span<double> power = Buffers.Take(ref _power, length);
        power.Clear();
        for (int row = 0; row < rows.Rows; row++)
        {
            Transform(rows.Row(row), spectrum);
            for (int k = 0; k < power.Length; k++)
            {
                power[k] += spectrum[k].Energy();
            }
        }

        return power;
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
