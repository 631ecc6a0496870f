using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FddMimo.Numerics;

/// <summary>The factorisation A = Rᴴ R of a Hermitian positive definite matrix, with the inverse factor. Reusable without allocating.</summary>
internal sealed class Cholesky
{
    [ThreadStatic]
    private static Cholesky? _forThisThread;

    private readonly ComplexMatrix _half = new();

    /// <summary>An instance to factor with and read at once, which spares a short-lived one its aligned memory.</summary>
    public static Cholesky ForThisThread => _forThisThread ??= new Cholesky();

    /// <summary>R, upper triangular.</summary>
    public ComplexMatrix Upper { get; } = new();

    /// <summary>R⁻ᴴ, lower triangular, so that A⁻¹ = (R⁻ᴴ)ᴴ R⁻ᴴ.</summary>
    public ComplexMatrix InverseLower { get; } = new();

    /// <summary>Factors A + <paramref name="shift"/> I from the upper triangle of A.</summary>
    /// <returns>False if that is not positive definite in double precision.</returns>
    public bool TryFactor(ComplexMatrix a, double shift = 0) => TryFactor(a, [], shift);

    /// <summary>Factors A + diag(<paramref name="diagonal"/>) + <paramref name="shift"/> I from the upper triangle of A.</summary>
    /// <returns>False if that is not positive definite in double precision.</returns>
    public bool TryFactor(ComplexMatrix a, ReadOnlySpan<double> diagonal, double shift = 0)
    {
        Shapes.Require(a.Rows == a.Columns && (diagonal.IsEmpty || diagonal.Length == a.Rows));
        Upper.Shape(a.Rows, a.Rows).CopyFrom(a);
        InverseLower.ResetAligned(a.Rows, a.Rows);
        for (int i = 0; i < a.Rows; i++)
        {
            Upper[i, i] = Upper[i, i].Real + shift + (diagonal.IsEmpty ? 0 : diagonal[i]);
            InverseLower[i, i] = 1;
        }

        return Simd.Has512 ? Eliminate<Simd512, Vector512<double>>(Upper, InverseLower)
            : Simd.Has256 ? Eliminate<Simd256, Vector256<double>>(Upper, InverseLower)
            : Eliminate<Simd128, Vector128<double>>(Upper, InverseLower);
    }

    /// <summary>result = A⁻¹ input.</summary>
    public void Solve(ComplexMatrix input, ComplexMatrix result)
    {
        Gemm.Multiply(InverseLower, input, _half.Shape(input.Rows, input.Columns));
        Gemm.MultiplyAdjoint(InverseLower, _half, result);
    }

    /// <summary>result = A⁻¹.</summary>
    public void Invert(ComplexMatrix result) => Gemm.SquareLower(InverseLower, result);

    /// <summary>The largest A⁻¹[j, j] · <paramref name="scale"/>[j, j]: how far the other rows inflate one's weight. It ignores the rows' norms.</summary>
    public double Inflation(ComplexMatrix scale)
    {
        double most = 0;
        for (int j = 0; j < InverseLower.Rows; j++)
        {
            double sum = 0;
            for (int i = j; i < InverseLower.Rows; i++)
            {
                sum += InverseLower[i, j].Energy();
            }

            most = Math.Max(most, sum * scale[j, j].Real);
        }

        return most;
    }

    /// <summary>Turns [A, I] into [R, R⁻ᴴ] row by row: the same combination of earlier rows yields both halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Eliminate<TSimd, TVector>(ComplexMatrix upper, ComplexMatrix lower)
        where TSimd : ISimd<TVector>
        where TVector : struct
    {
        nint n = upper.Rows, plane = upper.Plane, width = TSimd.Count;
        ref double r = ref upper.Origin;
        ref double l = ref lower.Origin;
        for (nint i = 0; i < n; i++)
        {
            nint row = 2 * i * plane, start = i & -width;
            ref double coefficients = ref Unsafe.Add(ref r, i);
            for (nint column = start; column < n; column += 2 * width)
            {
                SubtractRows<TSimd, TVector>(ref coefficients, ref Unsafe.Add(ref r, column), i, plane, column + width < n ? width : 0);
            }

            for (nint column = 0; column < i; column += 2 * width)
            {
                // Rows above `column` are zero in these columns.
                nint skip = 2 * column * plane;
                SubtractRows<TSimd, TVector>(
                    ref Unsafe.Add(ref coefficients, skip), ref Unsafe.Add(ref l, skip + column), i - column, plane, column + width < i ? width : 0);
            }

            double pivot = Unsafe.Add(ref r, row + i);
            if (!(pivot > 0 && pivot < double.PositiveInfinity))
            {
                return false;
            }

            TVector scale = TSimd.Broadcast(1 / Math.Sqrt(pivot));
            for (nint at = row + start; at < row + n; at += width)
            {
                TSimd.Store(TSimd.Multiply(scale, TSimd.Load(ref r, at)), ref r, at);
                TSimd.Store(TSimd.Multiply(scale, TSimd.Load(ref r, at + plane)), ref r, at + plane);
            }

            for (nint at = row; at <= row + i; at += width)
            {
                TSimd.Store(TSimd.Multiply(scale, TSimd.Load(ref l, at)), ref l, at);
                TSimd.Store(TSimd.Multiply(scale, TSimd.Load(ref l, at + plane)), ref l, at + plane);
            }
        }

        // The lanes left of the diagonal were carried along, but never fed into any other.
        for (int i = 0; i < n; i++)
        {
            upper.Row(i).Slice(0, i).Clear();
            upper[i, i] = upper[i, i].Real;
        }

        return true;
    }

    /// <summary>Row <paramref name="count"/> -= Σ conj(coefficient k) · row k, on the vectors at 0 and at <paramref name="second"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractRows<TSimd, TVector>(ref double coefficients, ref double rows, nint count, nint plane, nint second)
        where TSimd : ISimd<TVector>
        where TVector : struct
    {
        // Eight independent sums hide the latency of the multiply-add.
        nint end = 2 * count * plane;
        TVector re0 = TSimd.Load(ref rows, end), im0 = TSimd.Load(ref rows, end + plane);
        TVector re1 = TSimd.Load(ref rows, end + second), im1 = TSimd.Load(ref rows, end + plane + second);
        TVector re2 = default, im2 = default, re3 = default, im3 = default;
        for (nint at = 0; at < end; at += 2 * plane)
        {
            TVector x = TSimd.Broadcast(Unsafe.Add(ref coefficients, at)), y = TSimd.Broadcast(Unsafe.Add(ref coefficients, at + plane));
            TVector a = TSimd.Load(ref rows, at), b = TSimd.Load(ref rows, at + plane);
            TVector c = TSimd.Load(ref rows, at + second), d = TSimd.Load(ref rows, at + plane + second);
            re0 = TSimd.SubtractProduct(re0, x, a);
            im0 = TSimd.SubtractProduct(im0, x, b);
            re1 = TSimd.SubtractProduct(re1, x, c);
            im1 = TSimd.SubtractProduct(im1, x, d);
            re2 = TSimd.SubtractProduct(re2, y, b);
            im2 = TSimd.AddProduct(im2, y, a);
            re3 = TSimd.SubtractProduct(re3, y, d);
            im3 = TSimd.AddProduct(im3, y, c);
        }

        TSimd.Store(TSimd.Add(re0, re2), ref rows, end);
        TSimd.Store(TSimd.Add(im0, im2), ref rows, end + plane);
        TSimd.Store(TSimd.Add(re1, re3), ref rows, end + second);
        TSimd.Store(TSimd.Add(im1, im3), ref rows, end + plane + second);
    }
}
