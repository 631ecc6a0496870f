using System.Numerics;

namespace FddMimo.Numerics;

/// <summary>An orthonormal basis of the span of a matrix's rows, by Gram-Schmidt with reorthogonalisation.</summary>
internal static class RowBasis
{
    /// <summary>Finds A = coordinates · basis. A row within 1e-13 of the span of earlier ones adds no basis vector.</summary>
    /// <param name="a">The rows.</param>
    /// <param name="basis">Becomes rank × columns.</param>
    /// <param name="coordinates">Becomes rows × rows, and is zero from column <c>rank</c> on.</param>
    public static void Find(ComplexMatrix a, ComplexMatrix basis, ComplexMatrix coordinates)
    {
        basis.ResetAligned(a.Rows, a.Columns);
        coordinates.ResetAligned(a.Rows, a.Rows);
        int rank = 0;
        for (int i = 0; i < a.Rows; i++)
        {
            ComplexSpan rest = basis.Row(rank), weights = coordinates.Row(i);
            rest.CopyFrom(a.Row(i));
            double whole = rest.Energy(), left = whole, before;
            do
            {
                for (int k = 0; k < rank; k++)
                {
                    Complex inner = rest.DotConjugate(basis.Row(k));
                    weights[k] += inner;
                    rest.Add(-inner, basis.Row(k));
                }

                (before, left) = (left, rest.Energy());
            }
            while (left < 1e-3 * before && left > 1e-26 * whole);

            if (left > 1e-26 * whole && rank < a.Columns)
            {
                weights[rank++] = Math.Sqrt(left);
                rest.Scale(1 / Math.Sqrt(left));
            }
        }

        basis.Truncate(rank);
    }
}
