using System.Numerics;
using FftFlat;

namespace FddMimo.Numerics;

/// <summary>Power-of-two Fourier transforms in place, with one plan per thread and length.</summary>
internal static class Fft
{
    [ThreadStatic]
    private static FastFourierTransform?[]? _plans;

    /// <summary>The smallest supported length that is at least <paramref name="length"/>.</summary>
    public static int LengthFor(int length) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(length, 2));

    /// <summary>X[k] = Σ x[n] exp(-j 2π k n / length).</summary>
    public static void Forward(Span<Complex> values)
    {
        _plans ??= new FastFourierTransform?[32];
        (_plans[BitOperations.Log2((uint)values.Length)] ??= new FastFourierTransform(values.Length)).Forward(values);
    }

    /// <summary>X[k] = Σ x[n] exp(+j 2π k n / length), not normalised.</summary>
    public static void Backward(Span<Complex> values)
    {
        Forward(values);
        values[1..].Reverse();
    }
}
