using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FddMimo.Numerics;

/// <summary>Complex matrix products. The destination must already have its shape and must not be an operand.</summary>
/// <remarks>
/// A tile of the result stays in registers while elements of A are broadcast against rows of B. Nothing is packed:
/// the operands here fit the second-level cache.
/// </remarks>
internal static class Gemm
{
    /// <summary>C = A B.</summary>
    public static void Multiply(ComplexMatrix a, ComplexMatrix b, ComplexMatrix c)
    {
        Shapes.Require(a.Rows == c.Rows && a.Columns == b.Rows);
        Dispatch<Plain>(a, b, c, Part.All);
    }

    /// <summary>C = Aᴴ B.</summary>
    public static void MultiplyAdjoint(ComplexMatrix a, ComplexMatrix b, ComplexMatrix c)
    {
        Shapes.Require(a.Columns == c.Rows && a.Rows == b.Rows);
        Dispatch<Adjoint>(a, b, c, Part.All);
    }

    /// <summary>The upper triangle of C = Aᴴ B, in about half the time. What lies below the diagonal is unspecified.</summary>
    public static void MultiplyAdjointUpper(ComplexMatrix a, ComplexMatrix b, ComplexMatrix c)
    {
        Shapes.Require(a.Columns == c.Rows && a.Rows == b.Rows);
        Dispatch<Adjoint>(a, b, c, Part.UpperResult);
    }

    /// <summary>C = Lᴴ L for a square lower-triangular L, in about a third of the time.</summary>
    public static void SquareLower(ComplexMatrix lower, ComplexMatrix c)
    {
        Shapes.Require(lower.Columns == c.Rows && lower.Rows == c.Rows);
        Dispatch<Adjoint>(lower, lower, c, Part.LowerOperands);
    }

    /// <summary>A new matrix A B.</summary>
    public static ComplexMatrix Product(ComplexMatrix a, ComplexMatrix b)
    {
        var c = new ComplexMatrix(a.Rows, b.Columns);
        Multiply(a, b, c);
        return c;
    }

    /// <summary>A new matrix Aᴴ B.</summary>
    public static ComplexMatrix AdjointProduct(ComplexMatrix a, ComplexMatrix b)
    {
        var c = new ComplexMatrix(a.Columns, b.Columns);
        MultiplyAdjoint(a, b, c);
        return c;
    }

    private static void Dispatch<TOperand>(ComplexMatrix a, ComplexMatrix b, ComplexMatrix c, Part part)
        where TOperand : struct
    {
        Shapes.Require(b.Columns == c.Columns && c != a && c != b);
        if (Simd.Has512)
        {
            Run<Simd512, Vector512<double>, TOperand>(a, b, c, part);
        }
        else if (Simd.Has256)
        {
            Run<Simd256, Vector256<double>, TOperand>(a, b, c, part);
        }
        else
        {
            Run<Simd128, Vector128<double>, TOperand>(a, b, c, part);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run<TSimd, TVector, TOperand>(ComplexMatrix a, ComplexMatrix b, ComplexMatrix c, Part part)
        where TSimd : ISimd<TVector>
        where TVector : struct
        where TOperand : struct
    {
        bool adjoint = typeof(TOperand) == typeof(Adjoint);
        nint aRow = adjoint ? 1 : 2 * a.Plane, aStep = adjoint ? 2 * a.Plane : 1, plane = b.Plane;
        for (int column = 0; column < c.Columns;)
        {
            // Only AVX-512 has the registers for a tile two vectors wide.
            bool wide = TSimd.Count == 8 && column + TSimd.Count < c.Columns;
            int next = column + (wide ? 2 * TSimd.Count : TSimd.Count);
            int rows = part == Part.UpperResult ? Math.Min(c.Rows, next) : c.Rows;
            for (int row = 0; row < rows; row += 4)
            {
                int first = part == Part.LowerOperands ? Math.Max(row, column) : 0;
                ref double a0 = ref Unsafe.Add(ref a.Origin, (row * aRow) + (first * aStep));
                ref double b0 = ref Unsafe.Add(ref b.Origin, (first * 2 * plane) + column);
                ref double c0 = ref Unsafe.Add(ref c.Origin, (row * 2 * plane) + column);
                var tile = new Tile(aRow, aStep, a.Plane, plane, b.Rows - first, Math.Min(4, rows - row));
                if (wide)
                {
                    Compute<TSimd, TVector, TOperand, Wide>(ref a0, ref b0, ref c0, in tile);
                }
                else
                {
                    Compute<TSimd, TVector, TOperand, Plain>(ref a0, ref b0, ref c0, in tile);
                }
            }

            column = next;
        }
    }

    /// <summary>Four rows of the result. A tile with fewer recomputes its last row in place of those it lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Compute<TSimd, TVector, TOperand, TWidth>(ref double a, ref double b, ref double c, in Tile tile)
        where TSimd : ISimd<TVector>
        where TVector : struct
        where TOperand : struct
        where TWidth : struct
    {
        bool wide = typeof(TWidth) == typeof(Wide);
        nint aPlane = tile.APlane, aStep = tile.AStep, plane = tile.Plane, last = tile.Rows - 1;
        nint a1 = Math.Min(1, last) * tile.ARow, a2 = Math.Min(2, last) * tile.ARow, a3 = last * tile.ARow;
        TVector r0 = default, i0 = default, r1 = default, i1 = default, r2 = default, i2 = default, r3 = default, i3 = default;
        TVector s0 = default, j0 = default, s1 = default, j1 = default, s2 = default, j2 = default, s3 = default, j3 = default;
        ref double aRe = ref a;
        ref double bRe = ref b;
        for (nint k = tile.Depth; k > 0; k--)
        {
            ref double aIm = ref Unsafe.Add(ref aRe, aPlane);
            TVector br = TSimd.Load(ref bRe, 0), bi = TSimd.Load(ref bRe, plane), dr = default, di = default;
            if (wide)
            {
                dr = TSimd.Load(ref bRe, TSimd.Count);
                di = TSimd.Load(ref bRe, plane + TSimd.Count);
            }

            Accumulate<TSimd, TVector, TOperand, TWidth>(aRe, aIm, br, bi, dr, di, ref r0, ref i0, ref s0, ref j0);
            Accumulate<TSimd, TVector, TOperand, TWidth>(Unsafe.Add(ref aRe, a1), Unsafe.Add(ref aIm, a1), br, bi, dr, di, ref r1, ref i1, ref s1, ref j1);
            Accumulate<TSimd, TVector, TOperand, TWidth>(Unsafe.Add(ref aRe, a2), Unsafe.Add(ref aIm, a2), br, bi, dr, di, ref r2, ref i2, ref s2, ref j2);
            Accumulate<TSimd, TVector, TOperand, TWidth>(Unsafe.Add(ref aRe, a3), Unsafe.Add(ref aIm, a3), br, bi, dr, di, ref r3, ref i3, ref s3, ref j3);
            aRe = ref Unsafe.Add(ref aRe, aStep);
            bRe = ref Unsafe.Add(ref bRe, 2 * plane);
        }

        nint c1 = Math.Min(1, last) * 2 * plane, c2 = Math.Min(2, last) * 2 * plane, c3 = last * 2 * plane;
        StoreColumn<TSimd, TVector>(ref c, c1, c2, c3, r0, r1, r2, r3);
        StoreColumn<TSimd, TVector>(ref Unsafe.Add(ref c, plane), c1, c2, c3, i0, i1, i2, i3);
        if (wide)
        {
            StoreColumn<TSimd, TVector>(ref Unsafe.Add(ref c, TSimd.Count), c1, c2, c3, s0, s1, s2, s3);
            StoreColumn<TSimd, TVector>(ref Unsafe.Add(ref c, plane + TSimd.Count), c1, c2, c3, j0, j1, j2, j3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate<TSimd, TVector, TOperand, TWidth>(
        double aRe, double aIm, TVector br, TVector bi, TVector dr, TVector di, ref TVector re, ref TVector im, ref TVector re2, ref TVector im2)
        where TSimd : ISimd<TVector>
        where TVector : struct
    {
        TVector x = TSimd.Broadcast(aRe), y = TSimd.Broadcast(aIm);
        if (typeof(TOperand) == typeof(Adjoint))
        {
            re = TSimd.AddProduct(TSimd.AddProduct(re, x, br), y, bi);
            im = TSimd.SubtractProduct(TSimd.AddProduct(im, x, bi), y, br);
            if (typeof(TWidth) == typeof(Wide))
            {
                re2 = TSimd.AddProduct(TSimd.AddProduct(re2, x, dr), y, di);
                im2 = TSimd.SubtractProduct(TSimd.AddProduct(im2, x, di), y, dr);
            }
        }
        else
        {
            re = TSimd.SubtractProduct(TSimd.AddProduct(re, x, br), y, bi);
            im = TSimd.AddProduct(TSimd.AddProduct(im, x, bi), y, br);
            if (typeof(TWidth) == typeof(Wide))
            {
                re2 = TSimd.SubtractProduct(TSimd.AddProduct(re2, x, dr), y, di);
                im2 = TSimd.AddProduct(TSimd.AddProduct(im2, x, di), y, dr);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreColumn<TSimd, TVector>(ref double c, nint c1, nint c2, nint c3, TVector v0, TVector v1, TVector v2, TVector v3)
        where TSimd : ISimd<TVector>
        where TVector : struct
    {
        TSimd.Store(v0, ref c, 0);
        TSimd.Store(v1, ref c, c1);
        TSimd.Store(v2, ref c, c2);
        TSimd.Store(v3, ref c, c3);
    }

    private enum Part
    {
        All,
        UpperResult,
        LowerOperands,
    }

    private readonly record struct Tile(nint ARow, nint AStep, nint APlane, nint Plane, nint Depth, nint Rows);

    // Type arguments that select a variant at compile time.
    private struct Plain;

    private struct Adjoint;

    private struct Wide;
}
