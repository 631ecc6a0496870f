using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Narrowband;

/// <summary>
/// The dominant eigenvectors of the forward-backward smoothed covariance, which restores the rank that coherent paths
/// lack. The covariance is never formed: Lanczos steps multiply by it through FFTs, at O(N log N) each.
/// </summary>
internal sealed class SmoothedSubspace
{
    private readonly Complex[][] _spectra;
    private readonly Complex[] _transformed, _work;
    private readonly List<ComplexMatrix> _basis = [];
    private readonly List<double> _diagonal = [], _beside = [];
    private readonly int _antennas, _length;
    private readonly double _energy;
    private (double[] Values, double[] Vectors) _ritz = ([], []);

    /// <param name="data">Rows × antennas.</param>
    /// <param name="mostPaths">The subarray must be longer than this. Otherwise it is 3/7 of the array, near where angle errors are least.</param>
    public SmoothedSubspace(ComplexMatrix data, int mostPaths)
    {
        (_antennas, _energy) = (data.Columns, data.Energy());
        _length = Math.Max(mostPaths + 1, ((3 * _antennas) + 6) / 7);
        int size = Fft.LengthFor(_antennas);
        (_transformed, _work, _spectra) = (new Complex[size], new Complex[size], new Complex[data.Rows][]);
        ComplexMatrix scaled = data.Clone();
        scaled.Scale(1 / (Math.Sqrt(_energy) * size));
        for (int row = 0; row < data.Rows; row++)
        {
            Periodogram.Transform(scaled.Row(row), _spectra[row] = new Complex[size]);
        }

        // A start made of the data has no direction that the data lacks, but for what symmetry adds.
        Append(Multiply(Arbitrary()));
    }

    /// <summary>How many eigenvalues exceed a level, up to <paramref name="most"/>. One path of energy e over the array gives about e N / 2.</summary>
    public int CountAbove(double level, int most)
    {
        int count = 2, assumed;
        do
        {
            assumed = count;
            count = Math.Min(most, Ritz(assumed).Values.Count(value => value * _energy > level));
        }
        while (count > assumed);
        return count;
    }

    /// <summary>Orthonormal rows that span the <paramref name="count"/> strongest directions over the subarray.</summary>
    public ComplexMatrix Dominant(int count)
    {
        (double[] values, double[] vectors) = Ritz(count);
        var signal = new ComplexMatrix(count, _length);
        int row = 0;
        foreach (int index in Enumerable.Range(0, values.Length).OrderByDescending(i => values[i]).Take(count))
        {
            for (int k = 0; k < values.Length; k++)
            {
                signal.Row(row).Add(vectors[(index * values.Length) + k], _basis[k].Row(0));
            }

            row++;
        }

        return signal;
    }

    /// <summary>v ← v + conj(reversed v). The covariance maps such symmetric vectors to symmetric ones, and has a basis of them.</summary>
    private static ComplexMatrix Symmetrized(ComplexMatrix vector)
    {
        ComplexSpan v = vector.Row(0);
        for (int i = 0, j = v.Length - 1; i <= j; i++, j--)
        {
            Complex sum = v[i] + Complex.Conjugate(v[j]);
            (v[i], v[j]) = (sum, Complex.Conjugate(sum));
        }

        return vector;
    }

    /// <summary>The eigenpairs within the Lanczos basis, after enough steps for <paramref name="count"/> of them.</summary>
    private (double[] Values, double[] Vectors) Ritz(int count)
    {
        while (_diagonal.Count < Math.Min(_length, (2 * count) + 5))
        {
            ComplexMatrix product = Multiply(_basis[^1]);
            _diagonal.Add(product.Row(0).DotConjugate(_basis[^1].Row(0)).Real);
            _beside.Add(_basis.Count < _length ? Append(product) : 0);
        }

        if (_ritz.Values.Length < _diagonal.Count)
        {
            double[] values = [.. _diagonal];
            _ritz = (values, SymmetricTridiagonalEigen.Decompose(values, [.. _beside]));
        }

        return _ritz;
    }

    /// <summary>A chirp, which has energy in every direction.</summary>
    private ComplexMatrix Arbitrary()
    {
        var vector = new ComplexMatrix(1, _length);
        Complex value = 1, step = Scalars.Phasor(0.7 + _basis.Count), bend = Scalars.Phasor(2.399963);
        for (int i = 0; i < _length; i++)
        {
            vector[0, i] = value *= step *= bend;
        }

        return Symmetrized(vector);
    }

    /// <summary>Adds the part of a vector that the basis lacks, and returns its length. If there is none, any new direction serves.</summary>
    private double Append(ComplexMatrix vector)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (ComplexMatrix known in _basis)
            {
                vector.Row(0).Add(-vector.Row(0).DotConjugate(known.Row(0)).Real, known.Row(0));
            }
        }

        double length = Math.Sqrt(Symmetrized(vector).Energy());
        if (!(length > 1e-16))
        {
            Append(Arbitrary());
            return 0;
        }

        vector.Scale(1 / length);
        _basis.Add(vector);
        return length / 2;
    }

    /// <summary>Σ over subarrays x of x (xᴴ v), and the same for their conjugate reversals.</summary>
    private ComplexMatrix Multiply(ComplexMatrix vector)
    {
        var product = new ComplexMatrix(1, _length);
        Periodogram.Transform(vector.Row(0), _transformed);
        foreach (Complex[] spectrum in _spectra)
        {
            Correlate(spectrum, _transformed, _work);
            _work.AsSpan(_antennas - _length + 1).Clear();
            Fft.Forward(_work);
            Correlate(spectrum, _work, _work);
            ComplexSpan sum = product.Row(0);
            for (int i = 0; i < _length; i++)
            {
                sum[i] += _work[i];
            }
        }

        return Symmetrized(product);
    }

    /// <summary>result[k] = Σ y[k + m] conj(v[m]), from the two transforms.</summary>
    private static void Correlate(Complex[] data, Complex[] other, Complex[] result)
    {
        for (int k = 0; k < result.Length; k++)
        {
            result[k] = data[k] * Complex.Conjugate(other[k]);
        }

        Fft.Backward(result);
    }
}
