using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>The operations on whole matrices that the filter's equations need.</summary>
internal static class MatrixArithmetic
{
    /// <summary>Overwrites the block with its first element at (row, column).</summary>
    public static void SetBlock(this ComplexMatrix target, int row, int column, ComplexMatrix block)
    {
        for (int i = 0; i < block.Rows; i++)
        {
            target.Row(row + i).Slice(column, block.Columns).CopyFrom(block.Row(i));
        }
    }

    /// <summary>target[i, j] += factor · x[i] conj(x[j]).</summary>
    public static void AddOuterProduct(this ComplexMatrix target, double factor, ComplexSpan x)
    {
        ComplexSpan conjugate = new ComplexMatrix(1, x.Length).Row(0);
        conjugate.AssignConjugate(factor, x);
        for (int i = 0; i < target.Rows; i++)
        {
            target.Row(i).Add(x[i], conjugate);
        }
    }

    /// <summary>A new row: weights · matrix, over as many of its first rows as there are weights.</summary>
    public static ComplexMatrix RowTimes(this ComplexMatrix weights, ComplexMatrix matrix)
    {
        var product = new ComplexMatrix(1, matrix.Columns);
        ThinProducts.AddCombination(weights.Clone().Conjugate().Row(0), matrix, product, 0);
        return product;
    }

    /// <summary>Makes a square matrix exactly Hermitian from its upper triangle.</summary>
    public static void MirrorUpper(this ComplexMatrix matrix)
    {
        using var scope = new MatrixScope();
        ComplexMatrix adjoint = scope.Transposed(matrix, conjugate: true);
        for (int i = 0; i < matrix.Rows; i++)
        {
            matrix.Row(i).Slice(0, i).CopyFrom(adjoint.Row(i).Slice(0, i));
            matrix[i, i] = matrix[i, i].Real;
        }
    }
}
