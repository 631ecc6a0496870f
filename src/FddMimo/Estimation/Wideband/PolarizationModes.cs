using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Wideband;

/// <summary>The combinations of the two slants in which a user's gains are uncorrelated, with each one's share of the energy.</summary>
internal sealed class PolarizationModes
{
    /// <param name="gains">Components × polarisations.</param>
    /// <param name="correlated">False if nothing but the slants' powers carries over to the downlink.</param>
    public PolarizationModes(ComplexMatrix gains, bool correlated)
    {
        // Weighting by amplitude keeps one strong component from speaking for all. The diagonal starts as one more
        // component of no preferred polarisation, so that a few components never rule a mode out.
        int size = gains.Columns;
        var moments = new ComplexMatrix(size, size);
        double total = 0;
        for (int i = 0; i < gains.Rows; i++)
        {
            double amplitude = Math.Sqrt(gains.Row(i).Energy());
            total += amplitude;
            for (int p = 0; p < size && amplitude > 0; p++)
            {
                for (int q = 0; q < size; q++)
                {
                    moments[p, q] += correlated || p == q ? Complex.Conjugate(gains[i, p]) * gains[i, q] / amplitude : 0;
                }
            }
        }

        for (int p = 0; p < size; p++)
        {
            moments[p, p] += total > 0 ? total / (size * gains.Rows) : 1;
        }

        var eigen = new RowSvd(moments);
        Vectors = eigen.Rotation;
        Shares = [.. eigen.Values.Select(value => value / eigen.Values.Sum())];
    }

    /// <param name="vectors">As <see cref="Vectors"/>.</param>
    /// <param name="shares">As <see cref="Shares"/>.</param>
    public PolarizationModes(ComplexMatrix vectors, double[] shares)
    {
        Vectors = vectors;
        Shares = shares;
    }

    /// <summary>One unit row per mode, strongest first.</summary>
    public ComplexMatrix Vectors { get; }

    /// <summary>They sum to 1.</summary>
    public double[] Shares { get; }

    /// <summary>Modes × components: each mode's part of the gains, which are given as components × polarisations.</summary>
    public ComplexMatrix ToModes(ComplexMatrix bySlant) => Gemm.Product(bySlant, Vectors.Transposed(conjugate: true)).Transposed();

    /// <summary>The share of the energy that lies along a unit row of weights on the slants.</summary>
    public double ShareAlong(ComplexMatrix vectors, int row) =>
        Shares.Select((share, mode) => share * Vectors.Row(mode).DotConjugate(vectors.Row(row)).Energy()).Sum();

    /// <summary>Rows over the ports from each mode's rows over the elements: at most as many as there are ports.</summary>
    /// <param name="rowsOfMode">Gives the rows of one mode.</param>
    public ComplexMatrix Expand(Func<int, ComplexMatrix> rowsOfMode)
    {
        int size = Shares.Length;
        ComplexMatrix[] parts = [.. Enumerable.Range(0, size).Select(mode => Semidefinite.Compress(rowsOfMode(mode)))];
        int elements = parts[0].Columns;
        var expanded = new ComplexMatrix(parts.Sum(part => part.Rows), size * elements);
        for (int mode = 0, row = 0; mode < size; mode++)
        {
            for (int i = 0; i < parts[mode].Rows; i++, row++)
            {
                for (int p = 0; p < size; p++)
                {
                    expanded.Row(row).Slice(p * elements, elements).Assign(Vectors[mode, p], parts[mode].Row(i));
                }
            }
        }

        return expanded;
    }

    /// <summary>
    /// The covariance Eᴴ E over the ports, Σ (vᴴ v) ⊗ C over the modes' rows v and their covariances C over the elements.
    /// </summary>
    /// <param name="matrixOfMode">Gives C for one mode.</param>
    public ComplexMatrix ExpandMatrix(Func<int, ComplexMatrix> matrixOfMode)
    {
        int size = Shares.Length;
        ComplexMatrix? sum = null;
        for (int mode = 0; mode < size; mode++)
        {
            ComplexMatrix part = matrixOfMode(mode);
            int elements = part.Rows;
            sum ??= new ComplexMatrix(size * elements, size * elements);
            for (int port = 0; port < sum.Rows; port++)
            {
                for (int q = 0; q < size; q++)
                {
                    Complex weight = Complex.Conjugate(Vectors[mode, port / elements]) * Vectors[mode, q];
                    sum.Row(port).Slice(q * elements, elements).Add(weight, part.Row(port % elements));
                }
            }
        }

        return sum!;
    }

    /// <summary>
    /// As <see cref="Expand"/>, for a covariance that the modes divide by their shares, and scaled by <paramref name="factor"/>.
    /// </summary>
    public ComplexMatrix Divide(ComplexMatrix rows, double factor) => Expand(mode =>
    {
        ComplexMatrix share = rows.Clone();
        share.Scale(Math.Sqrt(factor * Shares[mode]));
        return share;
    });
}
