using System.Numerics;
using FddMimo.Channels;
using FddMimo.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FddMimo.Tests.Numerics;

public class KernelTests
{
    private readonly DropRandom _random = new(1, 0);

    public static TheoryData<int> Sizes => [1, 2, 3, 5, 8, 9, 16, 17, 23, 33, 48];

    [Fact]
    public void Products_equal_the_dense_ones_at_every_remainder()
    {
        foreach ((int m, int k, int n) in from m in Enumerable.Range(1, 9) from k in new[] { 1, 4, 13 } from n in Enumerable.Range(1, 35).Append(128) select (m, k, n))
        {
            ComplexMatrix a = _random.Gaussian(m, k), b = _random.Gaussian(k, n);
            Matrix<Complex> expected = a.Dense() * b.Dense();
            Oracle.AssertClose(expected, Gemm.Product(a, b).Dense());
            Oracle.AssertClose(expected, Gemm.AdjointProduct(a.Transposed(conjugate: true), b).Dense());
            Oracle.AssertClose(a.Dense().Conjugate() * b.Dense(), RowProducts.Cross(a, b.Transposed()).Dense());
            Oracle.AssertClose(b.Dense().Conjugate() * b.Dense().Transpose(), RowProducts.Gram(b).Dense());
        }
    }

    [Fact]
    public void Vector_operations_equal_scalar_code_at_every_length()
    {
        for (int length = 1; length < 20; length++)
        {
            ComplexMatrix pair = _random.Gaussian(2, length);
            Complex[] x = pair.Row(0).ToArray(), y = pair.Row(1).ToArray();
            var factor = new Complex(0.3, -2);
            Assert.Equal(x.Sum(value => value.Energy()), pair.Row(0).Energy(), 1e-12);
            Assert.Equal(0, (x.Zip(y, (a, b) => a * b).Aggregate(Complex.Add) - pair.Row(0).Dot(pair.Row(1))).Magnitude, 1e-12);
            Assert.Equal(0, (x.Zip(y, (a, b) => a * Complex.Conjugate(b)).Aggregate(Complex.Add) - pair.Row(0).DotConjugate(pair.Row(1))).Magnitude, 1e-12);
            pair.Row(0).Add(factor, pair.Row(1));
            pair.Row(1).Assign(factor, pair.Row(1));
            Oracle.AssertClose(Matrix<Complex>.Build.Dense(2, length, (i, j) => (i == 0 ? x[j] : 0) + (factor * y[j])), pair.Dense());
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Cholesky_solves_and_inverts_from_the_upper_triangle(int n)
    {
        ComplexMatrix root = _random.Gaussian(n + 2, n), upper = new(n, n), input = _random.Gaussian(n, 5), solution = new(n, 5), inverse = new(n, n);
        Gemm.MultiplyAdjointUpper(root, root, upper);
        Matrix<Complex> a = root.Dense().ConjugateTransposeThisAndMultiply(root.Dense()) + (0.5 * Matrix<Complex>.Build.DenseIdentity(n));
        var factor = new Cholesky();
        Assert.True(factor.TryFactor(upper, 0.5));
        factor.Solve(input, solution);
        factor.Invert(inverse);
        Oracle.AssertClose(a, factor.Upper.Dense().ConjugateTransposeThisAndMultiply(factor.Upper.Dense()));
        Oracle.AssertClose(a.Solve(input.Dense()), solution.Dense(), 1e-11);
        Oracle.AssertClose(a.Inverse(), inverse.Dense(), 1e-11);
        Assert.False(factor.TryFactor(upper, -1e3));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Factorisations_of_dependent_rows_find_the_rank(int rank)
    {
        ComplexMatrix rows = Gemm.Product(_random.Gaussian(rank + 4, rank), _random.Gaussian(rank, rank + 6)), basis = new(), coordinates = new();
        RowBasis.Find(rows, basis, coordinates);
        Assert.Equal(rank, basis.Rows);
        Oracle.AssertClose(Matrix<Complex>.Build.DenseIdentity(rank), RowProducts.Gram(basis).Dense());
        Oracle.AssertClose(rows.Dense(), coordinates.Dense().SubMatrix(0, rank + 4, 0, rank) * basis.Dense());

        ComplexMatrix gram = Gemm.AdjointProduct(rows, rows), factor = Semidefinite.Factor(gram);
        Oracle.AssertClose(gram.Dense(), Gemm.AdjointProduct(factor, factor).Dense());

        var svd = new RowSvd(rows);
        Oracle.AssertClose(svd.Rows.Dense(), svd.Rotation.Dense() * rows.Dense());
        Assert.All(rows.Dense().Svd(false).S.Zip(svd.Values), pair => Assert.Equal(pair.First.Real, pair.Second, 1e-11 * svd.Values[0]));
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 0)]
    [InlineData(3, 1e8)]
    [InlineData(7, 0)]
    [InlineData(12, -50)]
    public void The_dominant_eigenvector_is_exact_even_when_eigenvalues_crowd(int n, double shift)
    {
        for (int trial = 0; trial < 50; trial++)
        {
            ComplexMatrix gram = RowProducts.Gram(_random.Gaussian(n, n));
            var block = new HermitianBlock();
            var vector = new Complex[n];
            block.Load(gram, 0, n, 1, shift);
            block.Dominant(vector, n);
            Matrix<Complex> expected = gram.Dense().Evd(Symmetricity.Hermitian).EigenVectors.SubMatrix(0, n, n - 1, 1).Conjugate();
            Assert.InRange(Oracle.DistanceUpToPhases(expected, Matrix<Complex>.Build.Dense(n, 1, vector)), 0, shift > 0 ? 1e-6 : 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void General_and_tridiagonal_eigenvalues_equal_the_dense_ones(int n)
    {
        ComplexMatrix general = _random.Gaussian(n, n);
        Complex[] expected = [.. general.Dense().Evd().EigenValues], found = Eigenvalues.Of(general);
        Assert.All(expected, value => Assert.InRange(found.Min(other => (other - value).Magnitude), 0, 1e-10));

        double[] diagonal = [.. Enumerable.Range(0, n).Select(_ => _random.Normal())], beside = [.. Enumerable.Range(0, n).Select(i => i == 3 ? 0 : _random.Normal())];
        Matrix<double> tridiagonal = Matrix<double>.Build.Dense(n, n, (i, j) => i == j ? diagonal[i] : Math.Abs(i - j) == 1 ? beside[Math.Min(i, j)] : 0);
        Matrix<double> vectors = Matrix<double>.Build.Dense(n, n, SymmetricTridiagonalEigen.Decompose(diagonal, beside));
        Assert.Equal(0, ((vectors * Matrix<double>.Build.DenseOfDiagonalArray(diagonal) * vectors.Transpose()) - tridiagonal).FrobeniusNorm(), 1e-12);
    }

    [Fact]
    public void Phasors_stay_accurate_along_a_long_vector()
    {
        var row = new ComplexMatrix(1, 8191);
        Phasors.Fill(2, 0.25, row.Row(0));
        Assert.InRange(Enumerable.Range(0, row.Columns).Max(n => (row[0, n] - Complex.FromPolarCoordinates(2, 0.25 * n)).Magnitude), 0, 4e-14);
    }

    [Fact]
    public void Mismatched_shapes_and_indices_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Gemm.Product(new ComplexMatrix(2, 3), new ComplexMatrix(4, 2)));
        Assert.Throws<ArgumentOutOfRangeException>(() => new ComplexMatrix(2, 3)[1, 3]);
    }
}
