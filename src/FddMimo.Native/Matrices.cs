using System.Numerics;
using FddMimo.Feedback;
using FddMimo.Formats;
using FddMimo.Numerics;

namespace FddMimo.Native;

/// <summary>Between the caller's arrays, whose frequencies come last, and the library's matrices.</summary>
internal static class Matrices
{
    // Single precision must pass for Hermitian and semidefinite.
    private const double Slack = 1e-5;

    /// <summary>Frequencies × ports as an array of ports × frequencies.</summary>
    public static NumericArray Response(ComplexMatrix response) => NumericArray.From(response).Reversed();

    /// <summary>Frequencies × ports, from the block of ports × frequencies that begins at <paramref name="start"/>.</summary>
    public static ComplexMatrix Response(NumericArray array, int start, int ports, int frequencies) =>
        Read(array, start, frequencies, ports, 1, frequencies);

    /// <summary>The matrix whose element [i, j] is the array's value number start + i · rowStep + j · columnStep.</summary>
    public static ComplexMatrix Read(NumericArray array, int start, int rows, int columns, int rowStep, int columnStep)
    {
        var matrix = new ComplexMatrix(rows, columns);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                int index = start + (row * rowStep) + (column * columnStep);
                matrix[row, column] = new Complex(array.Re[index], array.Im?[index] ?? 0);
            }
        }

        return matrix;
    }

    /// <summary>The beliefs of one user with an error covariance Φ = E[e eᴴ], where e = h - ĥ is a column of ports.</summary>
    /// <param name="subject">What messages call the covariance.</param>
    /// <param name="means">Frequencies × ports.</param>
    /// <param name="covariances">Holds a block of ports × ports × <paramref name="count"/>.</param>
    /// <param name="start">Where that block begins.</param>
    /// <param name="count">The number of frequencies, or 1 for a covariance that they share.</param>
    public static Belief[] Beliefs(string subject, ComplexMatrix means, NumericArray covariances, int start, int count)
    {
        int ports = means.Columns;

        // The library's form is Eᴴ E, the transpose of Φ.
        ErrorCovariance At(int f) => Covariance(subject, Read(covariances, start + f, ports, ports, count, ports * count));

        return count == 1
            ? Belief.PerFrequency(means, At(0))
            : [.. Belief.PerFrequency(means).Select((belief, f) => new Belief(belief.MeanRow, At(f)))];
    }

    /// <summary>Φ = variance · I.</summary>
    public static ErrorCovariance White(string subject, double variance, int ports)
    {
        var matrix = new ComplexMatrix(ports, ports);
        AddToDiagonal(matrix, variance);
        return Covariance(subject, matrix);
    }

    private static ErrorCovariance Covariance(string subject, ComplexMatrix matrix)
    {
        int ports = matrix.Rows;
        double trace = matrix.Trace();
        if (matrix.Energy() == 0)
        {
            return ErrorCovariance.FromVectors(new ComplexMatrix(0, ports));
        }

        double slack = Slack * trace / ports;
        if (!(trace > 0 && IsHermitian(matrix, slack) && Cholesky.ForThisThread.TryFactor(matrix, slack)))
        {
            throw new InputException($"{subject} is not Hermitian and positive semidefinite; give the mean of e e^H, with e = h - h_hat");
        }

        ComplexMatrix vectors = Semidefinite.Factor(matrix);
        if (!(Math.Abs(vectors.Energy() - trace) <= Slack * trace))
        {
            // Rounding errors have served as pivots.
            AddToDiagonal(matrix, slack);
            vectors = Semidefinite.Factor(matrix);
        }

        return ErrorCovariance.FromVectors(vectors);
    }

    private static bool IsHermitian(ComplexMatrix matrix, double slack)
    {
        for (int row = 0; row < matrix.Rows; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                Complex gap = matrix[row, column] - Complex.Conjugate(matrix[column, row]);
                if (Math.Abs(gap.Real) + Math.Abs(gap.Imaginary) > slack)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static void AddToDiagonal(ComplexMatrix matrix, double value)
    {
        for (int port = 0; port < matrix.Rows; port++)
        {
            matrix[port, port] += value;
        }
    }
}
