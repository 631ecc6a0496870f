using System.Numerics;
using FddMimo.Feedback;
using MathNet.Numerics.LinearAlgebra;

namespace FddMimo.Tests.Precoding;

/// <summary>The paper's Algorithm 2 as printed, with N × N matrices and a solve per user: the oracle for the reduced solvers.</summary>
internal sealed class DenseGpip(Belief[] beliefs, double noise, double[]? weights = null)
{
    // With y = H F s, a beam f delivers fᴴ R f for R = conj(ĥ ĥᴴ + Φ).
    private readonly Matrix<Complex>[] _moments = [.. beliefs.Select(belief =>
    {
        Matrix<Complex> rows = Matrix<Complex>.Build.DenseOfRowArrays(belief.Mean()).Stack(belief.ErrorVectors().Dense());
        return rows.ConjugateTransposeThisAndMultiply(rows);
    })];

    public double Objective(Matrix<Complex> f) => _moments.Select((_, k) => Weight(k) * Math.Log2(Received(f, k, -1) / Received(f, k, k))).Sum();

    public Matrix<Complex> Step(Matrix<Complex> f)
    {
        Matrix<Complex> next = Matrix<Complex>.Build.DenseOfColumnVectors(
            Enumerable.Range(0, f.ColumnCount).Select(i => Priced(f, k => k, without: i).Solve(Priced(f, _ => -1, without: -1) * f.Column(i))));
        return next / next.FrobeniusNorm();
    }

    /// <summary>The objective's gradient with respect to conj(F), at fixed noise, in nats.</summary>
    public Matrix<Complex> Gradient(Matrix<Complex> f) => Matrix<Complex>.Build.DenseOfColumnVectors(Enumerable.Range(0, f.ColumnCount).Select(i =>
        _moments.Select((r, k) => r * f.Column(i) * Weight(k) * ((1 / Received(f, k, -1)) - (k == i ? 0 : 1 / Received(f, k, k)))).Aggregate((x, y) => x + y)));

    private double Weight(int user) => weights?[user] ?? 1;

    private double Received(Matrix<Complex> f, int user, int except) =>
        noise + f.EnumerateColumnsIndexed().Where(beam => beam.Item1 != except).Sum(beam => beam.Item2.ConjugateDotProduct(_moments[user] * beam.Item2).Real);

    private Matrix<Complex> Priced(Matrix<Complex> f, Func<int, int> except, int without) => _moments
        .Select((r, k) => ((k == without ? 0 * r : r) + (noise * Matrix<Complex>.Build.DenseIdentity(r.RowCount))) * (Weight(k) / Received(f, k, except(k))))
        .Aggregate((x, y) => x + y);
}
