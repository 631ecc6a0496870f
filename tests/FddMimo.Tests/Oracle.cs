using System.Numerics;
using FddMimo.Channels;
using FddMimo.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FddMimo.Tests;

/// <summary>Bridges to Math.NET, whose dense algebra the kernels and solvers are judged by.</summary>
internal static class Oracle
{
    public static Matrix<Complex> Dense(this ComplexMatrix matrix) => Matrix<Complex>.Build.Dense(matrix.Rows, matrix.Columns, (i, j) => matrix[i, j]);

    public static ComplexMatrix Split(this Matrix<Complex> dense)
    {
        var matrix = new ComplexMatrix(dense.RowCount, dense.ColumnCount);
        foreach ((int i, int j, Complex value) in dense.EnumerateIndexed())
        {
            matrix[i, j] = value;
        }

        return matrix;
    }

    public static ComplexMatrix Gaussian(this DropRandom random, int rows, int columns, double variance = 1) => random.AddNoise(new ComplexMatrix(rows, columns), variance);

    /// <summary>The paper's steering vector, for a spacing in wavelengths.</summary>
    public static Complex[] Steering(int antennas, double angleRad, double spacing = 0.5) =>
        [.. Enumerable.Range(0, antennas).Select(n => Complex.FromPolarCoordinates(1, -2 * Math.PI * spacing * n * Math.Sin(angleRad)))];

    public static void AssertClose(Matrix<Complex> expected, Matrix<Complex> actual, double tolerance = 1e-12)
    {
        double error = (expected - actual).FrobeniusNorm() / Math.Max(expected.FrobeniusNorm(), 1e-300);
        Assert.True(error <= tolerance, $"The relative error is {error}.");
    }

    /// <summary>The largest distance between columns, each turned to its best common phase.</summary>
    public static double DistanceUpToPhases(Matrix<Complex> expected, Matrix<Complex> actual) => Enumerable.Range(0, expected.ColumnCount).Max(user =>
    {
        Complex inner = actual.Column(user).ConjugateDotProduct(expected.Column(user));
        return (expected.Column(user) - (actual.Column(user) * (inner == 0 ? 1 : inner / inner.Magnitude))).L2Norm();
    });
}
