using System.Numerics;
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

        // Parabolic weights on the equations let every element count. Without them the middle ones nearly cancel out.
        double[] taper = [.. Enumerable.Range(1, length).Select(n => Math.Sqrt(n * (length + 1.0 - n)) / length)];
        for (int row = 0; row < signal.Rows; row++)
        {
            early.Row(row).Assign(taper, signal.Row(row).Slice(0, length));
            late.Row(row).Assign(taper, signal.Row(row).Slice(1, length));
        }

        Cholesky factor = Cholesky.ForThisThread;
        factor.TryFactor(RowProducts.Gram(early), 1e-14);
        factor.Solve(RowProducts.Cross(early, late), rotation);
        return [.. Eigenvalues.Of(rotation).Select((Complex turn) => turn.Phase)];
    }
}
