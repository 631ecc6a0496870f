using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FddMimo.Numerics;

/// <summary>Inner products of the rows of two matrices, two by two, without transposing either.</summary>
internal static class RowProducts
{
    /// <summary>A new matrix C[i, j] = Σ conj(A[i, n]) B[j, n].</summary>
    public static ComplexMatrix Cross(ComplexMatrix a, ComplexMatrix b)
    {
        var c = new ComplexMatrix(a.Rows, b.Rows);
        Cross(a, b, c);
        return c;
    }

    /// <summary>C[i, j] = Σ conj(A[i, n]) B[j, n].</summary>
    public static void Cross(ComplexMatrix a, ComplexMatrix b, ComplexMatrix c)
    {
        Shapes.Require(a.Columns == b.Columns && c.Rows == a.Rows && c.Columns == b.Rows);
        Dispatch(a, b, 0, c, hermitian: false);
    }

    /// <summary>A new matrix G[i, j] = Σ conj(A[i, n]) A[j, n].</summary>
    public static ComplexMatrix Gram(ComplexMatrix a)
    {
        var gram = new ComplexMatrix(a.Rows, a.Rows);
        Gram(a, 0, gram);
        return gram;
    }

    /// <summary>G[i, j] = Σ conj(A[first + i, n]) A[first + j, n], for as many rows as G has.</summary>
    public static void Gram(ComplexMatrix a, int first, ComplexMatrix gram)
    {
        Shapes.Require(first >= 0 && first + gram.Rows <= a.Rows && gram.Columns == gram.Rows);
        Dispatch(a, a, first, gram, hermitian: true);
    }

    private static void Dispatch(ComplexMatrix a, ComplexMatrix b, int first, ComplexMatrix c, bool hermitian)
    {
        if (Simd.Has512)
        {
            Run<Simd512, Vector512<double>>(a, b, first, c, hermitian);
        }
        else if (Simd.Has256)
        {
            Run<Simd256, Vector256<double>>(a, b, first, c, hermitian);
        }
        else
        {
            Run<Simd128, Vector128<double>>(a, b, first, c, hermitian);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run<TSimd, TVector>(ComplexMatrix a, ComplexMatrix b, int first, ComplexMatrix c, bool hermitian)
        where TSimd : ISimd<TVector>
        where TVector : struct
    {
        nint plane = a.Plane, length = a.Columns;
        for (int i = 0; i < c.Rows; i += 2)
        {
            int i1 = Math.Min(i + 1, c.Rows - 1);
            ref double a0 = ref Unsafe.Add(ref a.Origin, (first + i) * 2 * plane);
            ref double a1 = ref Unsafe.Add(ref a.Origin, (first + i1) * 2 * plane);
            for (int j = hermitian ? i : 0; j < c.Columns; j += 2)
            {
                int j1 = Math.Min(j + 1, c.Columns - 1);
                ref double b0 = ref Unsafe.Add(ref b.Origin, (first + j) * 2 * plane);
                ref double b1 = ref Unsafe.Add(ref b.Origin, (first + j1) * 2 * plane);
                TVector r00 = default, i00 = default, r01 = default, i01 = default, r10 = default, i10 = default, r11 = default, i11 = default;
                for (nint n = 0, m = plane; n < length; n += TSimd.Count, m += TSimd.Count)
                {
                    TVector x0 = TSimd.Load(ref a0, n), y0 = TSimd.Load(ref a0, m), x1 = TSimd.Load(ref a1, n), y1 = TSimd.Load(ref a1, m);
                    TVector re = TSimd.Load(ref b0, n), im = TSimd.Load(ref b0, m);
                    r00 = TSimd.AddProduct(TSimd.AddProduct(r00, x0, re), y0, im);
                    i00 = TSimd.SubtractProduct(TSimd.AddProduct(i00, x0, im), y0, re);
                    r10 = TSimd.AddProduct(TSimd.AddProduct(r10, x1, re), y1, im);
                    i10 = TSimd.SubtractProduct(TSimd.AddProduct(i10, x1, im), y1, re);
                    re = TSimd.Load(ref b1, n);
                    im = TSimd.Load(ref b1, m);
                    r01 = TSimd.AddProduct(TSimd.AddProduct(r01, x0, re), y0, im);
                    i01 = TSimd.SubtractProduct(TSimd.AddProduct(i01, x0, im), y0, re);
                    r11 = TSimd.AddProduct(TSimd.AddProduct(r11, x1, re), y1, im);
                    i11 = TSimd.SubtractProduct(TSimd.AddProduct(i11, x1, im), y1, re);
                }

                Put(c, i, j, TSimd.Sum(r00), TSimd.Sum(i00), hermitian);
                Put(c, i, j1, TSimd.Sum(r01), TSimd.Sum(i01), hermitian);
                Put(c, i1, j, TSimd.Sum(r10), TSimd.Sum(i10), hermitian);
                Put(c, i1, j1, TSimd.Sum(r11), TSimd.Sum(i11), hermitian);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(ComplexMatrix c, int i, int j, double re, double im, bool hermitian)
    {
        c[i, j] = new Complex(re, im);
        if (hermitian)
        {
            c[j, i] = new Complex(re, i == j ? 0 : -im);
        }
    }
}
