using System.Numerics;

namespace FddMimo.Numerics;

/// <summary>Multiples of matrices, sums of them, and traces.</summary>
internal static class MatrixSums
{
    /// <summary>target ← target + factor · source.</summary>
    public static void AddScaled(this ComplexMatrix target, Complex factor, ComplexMatrix source)
    {
        for (int i = 0; i < target.Rows; i++)
        {
            target.Row(i).Add(factor, source.Row(i));
        }
    }

    /// <summary>A copy of the matrix with every entry multiplied by the factor.</summary>
    public static ComplexMatrix Times(this ComplexMatrix matrix, Complex factor) => Of([matrix], _ => factor);

    /// <summary>The sum of the real parts of the diagonal, or of its first <paramref name="count"/> entries.</summary>
    public static double Trace(this ComplexMatrix matrix, int? count = null)
    {
        double sum = 0;
        for (int i = 0; i < (count ?? matrix.Rows); i++)
        {
            sum += matrix[i, i].Real;
        }

        return sum;
    }

    /// <summary>Σ factor(i) · terms[i], for terms of one shape.</summary>
    public static ComplexMatrix Of(IReadOnlyList<ComplexMatrix> terms, Func<int, Complex> factor)
    {
        var sum = new ComplexMatrix(terms[0].Rows, terms[0].Columns);
        for (int i = 0; i < terms.Count; i++)
        {
            sum.AddScaled(factor(i), terms[i]);
        }

        return sum;
    }
}
