using System.Numerics;

namespace FddMimo.Numerics;

/// <summary>The eigenvalues of a small general complex matrix, by shifted QR steps on its Hessenberg form.</summary>
internal static class Eigenvalues
{
    /// <summary>The matrix is overwritten.</summary>
    public static Complex[] Of(ComplexMatrix a)
    {
        int n = a.Rows;
        for (int column = 0; column < n - 2; column++)
        {
            for (int row = n - 1; row > column + 1; row--)
            {
                Rotate(a, n, row, a[row - 1, column], a[row, column]);
            }
        }

        double negligible = 1e-15 * Math.Sqrt(a.Energy());
        for (int size = n, steps = 0; size > 1;)
        {
            int last = size - 1;
            if (!(a[last, last - 1].Magnitude > negligible) || steps == 100)
            {
                (size, steps) = (last, 0);
                continue;
            }

            // The corner's eigenvalue nearer to the last entry; now and then an odd shift breaks a cycle.
            Complex half = (a[last - 1, last - 1] - a[last, last]) / 2, root = Complex.Sqrt((half * half) + (a[last, last - 1] * a[last - 1, last]));
            Complex shift = a[last, last] + (++steps % 10 == 0 ? a[last, last - 1] : (half + root).Energy() < (half - root).Energy() ? half + root : half - root);
            for (int row = 1; row < size; row++)
            {
                // Below an entry that is already zero the step starts afresh.
                bool fresh = row == 1 || !(a[row - 1, row - 2].Energy() + a[row, row - 2].Energy() > negligible * negligible);
                Rotate(a, size, row, fresh ? a[row - 1, row - 1] - shift : a[row - 1, row - 2], a[row, fresh ? row - 1 : row - 2]);
            }
        }

        return [.. Enumerable.Range(0, n).Select(i => a[i, i])];
    }

    /// <summary>The similarity by the rotation of rows (row - 1, row) that would turn (x, y) into (length, 0).</summary>
    private static void Rotate(ComplexMatrix a, int size, int row, Complex x, Complex y)
    {
        double length = Math.Sqrt(x.Energy() + y.Energy());
        if (length == 0)
        {
            return;
        }

        Complex cos = x / length, sin = y / length, cosBar = Complex.Conjugate(cos), sinBar = Complex.Conjugate(sin);
        for (int j = 0; j < size; j++)
        {
            (a[row - 1, j], a[row, j]) = ((cosBar * a[row - 1, j]) + (sinBar * a[row, j]), (cos * a[row, j]) - (sin * a[row - 1, j]));
        }

        for (int i = 0; i < size; i++)
        {
            (a[i, row - 1], a[i, row]) = ((cos * a[i, row - 1]) + (sin * a[i, row]), (cosBar * a[i, row]) - (sinBar * a[i, row - 1]));
        }
    }
}
