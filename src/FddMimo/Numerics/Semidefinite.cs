using System.Numerics;
using System.Runtime.CompilerServices;

namespace FddMimo.Numerics;

/// <summary>Factors of positive semidefinite matrices, by Cholesky with pivoting.</summary>
internal static class Semidefinite
{
    // A pivot below this share of its own diagonal entry is rounding error.
    private const double Negligible = 1e-14;

    /// <summary>Rows U, as many as the rank, with Uᴴ U = A. Pivots below 1e-14 of their own diagonal entry count as zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ComplexMatrix Factor(ComplexMatrix a)
    {
        int n = a.Rows;
        var factor = new ComplexMatrix(n, n);
        ComplexSpan weights = new ComplexMatrix(1, n).Row(0);
        var left = new double[n];
        var floors = new double[n];
        for (int j = 0; j < n; j++)
        {
            left[j] = a[j, j].Real;
            floors[j] = Negligible * left[j];
        }

        int rank = 0;
        for (int pivot = left.LargestPositive(); pivot >= 0; pivot = left.LargestPositive())
        {
            for (int k = 0; k < rank; k++)
            {
                weights[k] = -factor[k, pivot];
            }

            ComplexSpan row = factor.Row(rank);
            row.CopyFrom(a.Row(pivot));
            ThinProducts.AddCombination(weights.Slice(0, rank), factor, factor, rank);
            row.Scale(1 / Math.Sqrt(left[pivot]));
            Deduct(left, row.Re, floors);
            Deduct(left, row.Im, floors);
            left[pivot] = 0;
            rank++;
        }

        return factor.Truncate(rank);
    }

    /// <summary>As the complex overload: rows U with Uᵀ U = A.</summary>
    public static RealMatrix Factor(RealMatrix a)
    {
        var diagonal = new double[a.Rows];
        for (int j = 0; j < diagonal.Length; j++)
        {
            diagonal[j] = a[j, j];
        }

        var factor = new RealMatrix(a.Rows, a.Rows);
        PartialFactor(diagonal, (pivot, row) => a.Row(pivot).CopyTo(row), a.Rows, Negligible, factor);
        return factor;
    }

    /// <summary>The first rows U of the factor of a real matrix A, of which only the pivots' rows are ever formed.</summary>
    /// <param name="left">The diagonal of A. It becomes that of A - Uᵀ U.</param>
    /// <param name="writeRow">Writes one row of A.</param>
    /// <param name="candidates">Only the first so many rows may be pivots.</param>
    /// <param name="negligible">What is left of a diagonal entry counts as zero below this share of it.</param>
    /// <param name="factor">Zeros, with the most rows that are wanted. It becomes U.</param>
    /// <returns>The pivot of each row of U.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<int> PartialFactor(
        Span<double> left, Action<int, Span<double>> writeRow, int candidates, double negligible, RealMatrix factor)
    {
        var pivots = new List<int>(factor.Rows);
        var weights = new double[factor.Rows];
        double[] floors = [.. left];
        floors.Scale(negligible);
        for (int rank = 0; rank < factor.Rows; rank++)
        {
            int pivot = left[..candidates].LargestPositive();
            if (pivot < 0)
            {
                break;
            }

            factor.CopyColumn(pivot, -1, weights.AsSpan(0, rank));
            Span<double> row = factor.Row(rank);
            writeRow(pivot, row);
            factor.AddCombination(rank, weights.AsSpan(0, rank), factor);
            row.Scale(1 / Math.Sqrt(left[pivot]));
            Deduct(left, row, floors);
            left[pivot] = 0;
            pivots.Add(pivot);
        }

        factor.Truncate(pivots.Count);
        return pivots;
    }

    /// <summary>Rows with the same Uᴴ U as the given ones, and no more of them than there are columns.</summary>
    public static ComplexMatrix Compress(ComplexMatrix rows) =>
        rows.Rows <= rows.Columns ? rows : Factor(Gemm.AdjointProduct(rows, rows));

    /// <summary>The rows of all the given matrices, in order. They must have the same number of columns.</summary>
    public static ComplexMatrix Stack(params ReadOnlySpan<ComplexMatrix> parts)
    {
        int rows = 0;
        foreach (ComplexMatrix part in parts)
        {
            rows += part.Rows;
        }

        var stacked = new ComplexMatrix(rows, parts[0].Columns);
        rows = 0;
        foreach (ComplexMatrix part in parts)
        {
            for (int i = 0; i < part.Rows; i++)
            {
                stacked.Row(rows++).CopyFrom(part.Row(i));
            }
        }

        return stacked;
    }

    /// <summary>The inverse of <see cref="Stack"/>, for parts that have so many rows each.</summary>
    public static ComplexMatrix[] Unstack(ComplexMatrix stacked, int rows)
    {
        ComplexMatrix[] parts = [.. Enumerable.Range(0, stacked.Rows / rows).Select(_ => new ComplexMatrix(rows, stacked.Columns))];
        for (int row = 0; row < stacked.Rows; row++)
        {
            parts[row / rows].Row(row % rows).CopyFrom(stacked.Row(row));
        }

        return parts;
    }

    /// <summary>left ← left - row², or zero where that is not above the floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deduct(Span<double> left, ReadOnlySpan<double> row, ReadOnlySpan<double> floors)
    {
        Span<Vector<double>> lefts = left.Vectors();
        ReadOnlySpan<Vector<double>> rows = row.Vectors();
        ReadOnlySpan<Vector<double>> limits = floors.Vectors();
        for (int i = 0; i < lefts.Length; i++)
        {
            Vector<double> rest = lefts[i] - (rows[i] * rows[i]);
            lefts[i] = rest & Vector.GreaterThan<double>(rest, limits[i]);
        }

        for (int j = RealSpans.Body(left.Length); j < left.Length; j++)
        {
            double rest = left[j] - (row[j] * row[j]);
            left[j] = rest > floors[j] ? rest : 0;
        }
    }
}
