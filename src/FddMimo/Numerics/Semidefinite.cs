using System.Numerics;

namespace FddMimo.Numerics;

/// <summary>Factors of positive semidefinite matrices, by Cholesky with pivoting.</summary>
internal static class Semidefinite
{
    /// <summary>Rows U, as many as the rank, with Uᴴ U = A. Pivots below 1e-14 of their own diagonal entry count as zero.</summary>
    public static ComplexMatrix Factor(ComplexMatrix a)
    {
        int n = a.Rows;
        var factor = new ComplexMatrix(n, n);
        var left = new double[n];
        for (int j = 0; j < n; j++)
        {
            left[j] = a[j, j].Real;
        }

        for (int rank = 0; rank < n; rank++)
        {
            int pivot = Array.IndexOf(left, left.Max());
            if (!(left[pivot] > 0))
            {
                return factor.Truncate(rank);
            }

            ComplexSpan row = factor.Row(rank);
            row.CopyFrom(a.Row(pivot));
            for (int k = 0; k < rank; k++)
            {
                row.Add(-Complex.Conjugate(factor[k, pivot]), factor.Row(k));
            }

            row.Scale(1 / Math.Sqrt(left[pivot]));
            for (int j = 0; j < n; j++)
            {
                left[j] -= row[j].Energy();
                if (j == pivot || left[j] <= 1e-14 * a[j, j].Real)
                {
                    left[j] = 0;
                }
            }
        }

        return factor;
    }

    /// <summary>Rows with the same Uᴴ U as the given ones, and no more of them than there are columns.</summary>
    public static ComplexMatrix Compress(ComplexMatrix rows) => rows.Rows <= rows.Columns ? rows : Factor(Gemm.AdjointProduct(rows, rows));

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
}
