namespace FddMimo.Numerics;

/// <summary>All eigenpairs of a small real symmetric tridiagonal matrix, by implicit QR steps with Wilkinson's shift.</summary>
internal static class SymmetricTridiagonalEigen
{
    /// <summary>Returns the eigenvectors as rows of an n × n array. The diagonal becomes their eigenvalues, in no order.</summary>
    public static double[] Decompose(Span<double> diagonal, Span<double> beside)
    {
        int n = diagonal.Length;
        var vectors = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            vectors[(i * n) + i] = 1;
        }

        for (int last = n - 1, sweeps = 0; last > 0 && sweeps < 60 * n;)
        {
            int first = last;
            while (first > 0 && Math.Abs(beside[first - 1]) > 1e-16 * (Math.Abs(diagonal[first - 1]) + Math.Abs(diagonal[first])))
            {
                first--;
            }

            if (first == last)
            {
                last--;
                continue;
            }

            double half = (diagonal[last - 1] - diagonal[last]) / 2, coupling = beside[last - 1];
            double shift = diagonal[last] - (coupling * coupling / (half + Math.CopySign(double.Hypot(half, coupling), half)));
            Chase(diagonal[first..(last + 1)], beside[first..last], shift, vectors.AsSpan(first * n), n);
            sweeps++;
        }

        return vectors;
    }

    /// <summary>Rotates the shift in at the top and chases the bulge that makes out at the bottom.</summary>
    private static void Chase(Span<double> diagonal, Span<double> beside, double shift, Span<double> vectors, int n)
    {
        double x = diagonal[0] - shift, bulge = beside[0];
        for (int k = 0; k < beside.Length; k++)
        {
            double length = Math.Sqrt((x * x) + (bulge * bulge)), cos = length > 0 ? x / length : 1, sin = length > 0 ? bulge / length : 0;
            if (k > 0)
            {
                beside[k - 1] = length;
            }

            double gap = diagonal[k + 1] - diagonal[k], moved = sin * ((sin * gap) + (2 * cos * beside[k]));
            diagonal[k] += moved;
            diagonal[k + 1] -= moved;
            x = beside[k] = (cos * sin * gap) + (((cos * cos) - (sin * sin)) * beside[k]);
            if (k + 1 < beside.Length)
            {
                bulge = sin * beside[k + 1];
                beside[k + 1] *= cos;
            }

            Span<double> upper = vectors.Slice(k * n, n), lower = vectors.Slice((k + 1) * n, n);
            for (int j = 0; j < upper.Length; j++)
            {
                (upper[j], lower[j]) = ((cos * upper[j]) + (sin * lower[j]), (cos * lower[j]) - (sin * upper[j]));
            }
        }
    }
}
