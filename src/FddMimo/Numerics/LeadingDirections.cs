namespace FddMimo.Numerics;

/// <summary>
/// The first one or two eigenvectors of Aᴴ A, for a matrix A with a few dozen rows. Squaring the Gram matrix of the rows until one
/// direction is left takes a handful of small products, which is far less work than a whole singular value decomposition.
/// </summary>
internal static class LeadingDirections
{
    // After this many squarings, eigenvalues that are not yet told apart differ by less than 0.1 %.
    private const int MostSquarings = 12;

    // With a trace of 1, a sum of squared eigenvalues this large leaves 0.1 % for all but the first. Two more products cube that.
    private const double Pure = 0.998;

    // What remains below this share of the energy is rounding error.
    private const double Negligible = 1e-13;

    /// <summary>The rows √λ vᴴ, strongest first, each with an arbitrary phase. Those beyond the rank of A are zero.</summary>
    /// <param name="matrix">A.</param>
    /// <param name="count">How many.</param>
    public static ComplexMatrix Of(ComplexMatrix matrix, int count)
    {
        ComplexMatrix rows = Semidefinite.Compress(matrix);
        ComplexMatrix gram = RowProducts.Gram(rows);
        double floor = Negligible * gram.Trace();
        var combiners = new ComplexMatrix(count, rows.Rows);
        for (int i = 0; i < count && gram.Trace() > floor; i++)
        {
            // The row is uᴴ for an eigenvector u of the Gram matrix, which is conj(A Aᴴ).
            ComplexMatrix leading = Leading(gram);
            combiners.Row(i).AssignConjugate(1, leading.Row(0));
            double eigenvalue = Gemm.Product(leading, gram).Row(0).DotConjugate(leading.Row(0)).Real;
            for (int row = 0; row < gram.Rows; row++)
            {
                gram.Row(row).Add(combiners[i, row].Times(-eigenvalue), leading.Row(0));
            }
        }

        return rows.Rows > 0 ? Gemm.Product(combiners, rows) : new ComplexMatrix(count, matrix.Columns);
    }

    /// <summary>The unit row uᴴ with the largest uᴴ G u.</summary>
    private static ComplexMatrix Leading(ComplexMatrix gram)
    {
        ComplexMatrix power = gram.Clone();
        var spare = new ComplexMatrix(gram.Rows, gram.Rows);
        power.Scale(1 / power.Trace());
        for (int i = 0; i < MostSquarings && power.Energy() < Pure; i++)
        {
            Gemm.Multiply(power, power, spare);
            (power, spare) = (spare, power);
            power.Scale(1 / power.Trace());
        }

        int largest = 0;
        for (int row = 1; row < power.Rows; row++)
        {
            largest = power[row, row].Real > power[largest, largest].Real ? row : largest;
        }

        var start = new ComplexMatrix(1, power.Rows);
        start.Row(0).CopyFrom(power.Row(largest));
        ComplexMatrix leading = Gemm.Product(Gemm.Product(start, power), power);
        leading.Scale(1 / Math.Sqrt(leading.Energy()));
        return leading;
    }
}
