using FddMimo.Numerics;

namespace FddMimo.Estimation.Narrowband;

/// <summary>Least-squares ESPRIT: shifting the signal subspace by one element turns each path by its spatial frequency.</summary>
internal static class Esprit
{
    /// <param name="signal">Orthonormal rows that span the paths' steering vectors.</param>
    public static double[] Frequencies(ComplexMatrix signal)
    {
        int length = signal.Columns - 1;
        ComplexMatrix early = new(signal.Rows, length), late = new(signal.Rows, length), rotation = new(signal.Rows, signal.Rows);
        for (int row = 0; row < signal.Rows; row++)
        {
            early.Row(row).CopyFrom(signal.Row(row).Slice(0, length));
            late.Row(row).CopyFrom(signal.Row(row).Slice(1, length));
        }

        Cholesky factor = Cholesky.ForThisThread;
        factor.TryFactor(RowProducts.Gram(early), 1e-14);
        factor.Solve(RowProducts.Cross(early, late), rotation);
        return [.. Eigenvalues.Of(rotation).Select(turn => turn.Phase)];
    }
}
