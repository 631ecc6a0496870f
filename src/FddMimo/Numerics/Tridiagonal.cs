namespace FddMimo.Numerics;

/// <summary>The top eigenvector of a small real symmetric tridiagonal matrix with positive off-diagonal entries.</summary>
internal static class Tridiagonal
{
    /// <summary>Newton's method descends on the largest eigenvalue from above, and inverse iteration gives its unit vector.</summary>
    /// <remarks>The inputs are overwritten.</remarks>
    public static void DominantVector(Span<double> diagonal, Span<double> beside, Span<double> vector)
    {
        int n = diagonal.Length;
        vector.Fill(1);
        if (n == 1)
        {
            return;
        }

        double top = double.NegativeInfinity, scale = 0;
        for (int i = 0; i < n; i++)
        {
            top = Math.Max(top, diagonal[i] + (i > 0 ? beside[i - 1] : 0) + (i < n - 1 ? beside[i] : 0));
            scale = Math.Max(scale, i < n - 1 ? beside[i] : 0);
        }

        // From here on the matrix is (top · I - T) / scale, whose smallest eigenvalue is sought from below.
        for (int i = 0; i < n; i++)
        {
            diagonal[i] = (top - diagonal[i]) / scale;
        }

        for (int i = 0; i < n - 1; i++)
        {
            beside[i] /= scale;
        }

        Span<double> inversePivot = stackalloc double[n];
        double shift = 0;
        for (int iteration = 0; iteration < 100; iteration++)
        {
            double slope = 0, sum = 0;
            for (int i = 0; i < n; i++)
            {
                double carried = i > 0 ? beside[i - 1] * beside[i - 1] * inversePivot[i - 1] : 0;
                inversePivot[i] = 1 / Math.Max(diagonal[i] - shift - carried, 1e-16);
                slope = (1 + (carried * slope)) * inversePivot[i];
                sum += slope;
            }

            if (sum > 1e7)
            {
                break;
            }

            shift += 1 / sum;
        }

        for (int pass = 0; pass < 3; pass++)
        {
            for (int i = 1; i < n; i++)
            {
                vector[i] += beside[i - 1] * inversePivot[i - 1] * vector[i - 1];
            }

            double energy = 0;
            for (int i = n - 1; i >= 0; i--)
            {
                vector[i] = (vector[i] + (i < n - 1 ? beside[i] * vector[i + 1] : 0)) * inversePivot[i];
                energy += vector[i] * vector[i];
            }

            double factor = 1 / Math.Sqrt(energy);
            for (int i = 0; i < n; i++)
            {
                vector[i] *= factor;
            }
        }
    }
}
