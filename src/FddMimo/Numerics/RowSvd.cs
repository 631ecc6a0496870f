using System.Numerics;

namespace FddMimo.Numerics;

/// <summary>
/// The singular value decomposition by one-sided Jacobi rotations: a unitary Q for which the rows of Q A are orthogonal.
/// Small singular values keep their relative accuracy. For a positive semidefinite A they are its eigenvalues.
/// </summary>
internal sealed class RowSvd
{
    private const int MaxSweeps = 40;

    public RowSvd(ComplexMatrix a)
    {
        int n = a.Rows;
        ComplexMatrix rows = a.Clone(), rotation = new(n, n), spareRow = new(1, a.Columns), spareRotation = new(1, n);
        var energy = new double[n];
        for (int i = 0; i < n; i++)
        {
            rotation[i, i] = 1;
            energy[i] = rows.Row(i).Energy();
        }

        // A row that has cancelled to rounding error has no direction left to orthogonalise.
        double[] negligible = [.. energy.Select(e => 1e-30 * e)];
        bool rotated = true;
        for (int sweep = 0; rotated && sweep < MaxSweeps; sweep++)
        {
            rotated = false;
            for (int p = 0; p < n; p++)
            {
                for (int q = p + 1; q < n; q++)
                {
                    Complex inner = rows.Row(p).DotConjugate(rows.Row(q));
                    double size = inner.Magnitude;
                    if (energy[p] <= negligible[p] || energy[q] <= negligible[q] || !(size > 1e-14 * Math.Sqrt(energy[p]) * Math.Sqrt(energy[q])))
                    {
                        continue;
                    }

                    double zeta = (energy[q] - energy[p]) / (2 * size);
                    double tan = Math.CopySign(1, zeta) / (Math.Abs(zeta) + double.Hypot(1, zeta)), cos = 1 / double.Hypot(1, tan);
                    Rotate(rows, p, q, cos, cos * tan / size * inner, spareRow.Row(0));
                    Rotate(rotation, p, q, cos, cos * tan / size * inner, spareRotation.Row(0));
                    (energy[p], energy[q]) = (rows.Row(p).Energy(), rows.Row(q).Energy());
                    rotated = true;
                }
            }
        }

        int[] order = [.. Enumerable.Range(0, n).OrderByDescending(i => energy[i])];
        Values = [.. order.Select(i => Math.Sqrt(energy[i]))];
        (Rows, Rotation) = (new ComplexMatrix(n, a.Columns), new ComplexMatrix(n, n));
        for (int i = 0; i < n; i++)
        {
            Rows.Row(i).CopyFrom(rows.Row(order[i]));
            Rotation.Row(i).CopyFrom(rotation.Row(order[i]));
        }
    }

    /// <summary>The singular values, largest first: the norms of <see cref="Rows"/>.</summary>
    public double[] Values { get; }

    /// <summary>Q A: orthogonal rows, longest first.</summary>
    public ComplexMatrix Rows { get; }

    /// <summary>Q.</summary>
    public ComplexMatrix Rotation { get; }

    private static void Rotate(ComplexMatrix matrix, int p, int q, double cos, Complex sin, ComplexSpan spare)
    {
        ComplexSpan x = matrix.Row(p), y = matrix.Row(q);
        spare.CopyFrom(x);
        x.Scale(cos);
        x.Add(-sin, y);
        y.Scale(cos);
        y.Add(Complex.Conjugate(sin), spare);
    }
}
