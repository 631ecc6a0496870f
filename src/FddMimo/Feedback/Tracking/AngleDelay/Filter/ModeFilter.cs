using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// The Kalman filter of one polarisation mode. Its state is the coefficients x at the last report ("now"), followed by those at
/// the report before. Means are rows, and P = E[e eᴴ] for the error e. A beam is a row b that measures Σ b[i] x_now[i].
/// </summary>
internal sealed class ModeFilter
{
    private readonly ComplexMatrix _error = new();
    private ComplexMatrix _mean;

    // The last forecast, which the next step repeats when the delay is one period: its inputs, P Fᴴ, and its error covariance.
    private readonly ComplexMatrix _forecastCross = new();
    private readonly ComplexMatrix _forecastError = new();
    private (Predictor Predictor, double DriftFactor)? _forecastOf;

    /// <summary>A filter that knows only the statistics.</summary>
    /// <param name="model">The statistics.</param>
    /// <param name="share">This mode's share of them.</param>
    /// <param name="gapS">The time from "before" to "now".</param>
    public ModeFilter(ChannelModel model, double share, double gapS)
    {
        Share = share;
        _mean = new ComplexMatrix(1, 2 * model.Basis.Rank);
        SetError(model.Lag(0), model.Lag(gapS), model.Lag(0));
        _error.Scale(share);
    }

    public double Share { get; private set; }

    /// <summary>x̂ now.</summary>
    public ComplexSpan Mean => _mean.Row(0).Slice(0, Rank);

    /// <summary>The trace of the error covariance now.</summary>
    public double ErrorEnergy => _error.Trace(Rank);

    private int Rank => _mean.Columns / 2;

    /// <summary>(t - d) / t², for <see cref="Update"/>. A little of every error is left, so that rounding cannot make a variance negative.</summary>
    public static double Learnt(double total, double error) => Math.Clamp(1 - (error / total), 0, 1 - 1e-8) / total;

    /// <summary>A copy of the error covariance now.</summary>
    public ComplexMatrix Error(MatrixScope scope) => scope.Block(_error, 0, 0, Rank, Rank);

    /// <summary>x̂ = F x̂ and P = F P Fᴴ + Drift at a later time. The covariance is overwritten by the next forecast.</summary>
    /// <param name="predictor">For that time.</param>
    /// <param name="driftFactor">The factor on this mode's share of the predictor's own error.</param>
    public (ComplexMatrix Mean, ComplexMatrix Error) Forecast(Predictor predictor, double driftFactor)
    {
        if (_forecastOf != (predictor, driftFactor))
        {
            Gemm.Multiply(_error, predictor.Adjoint, _forecastCross.Shape(2 * Rank, Rank));
            Gemm.MultiplyAdjointUpper(predictor.Adjoint, _forecastCross, _forecastError.Shape(Rank, Rank));
            _forecastError.AddScaled(driftFactor * Share, predictor.Drift);
            _forecastError.MirrorUpper();
            _forecastOf = (predictor, driftFactor);
        }

        return (_mean.Clone().Conjugate().RowTimes(predictor.Adjoint).Conjugate(), _forecastError);
    }

    /// <summary>Moves the state on to the time of the next report.</summary>
    public void Advance(Predictor predictor, double driftFactor)
    {
        using var scope = new MatrixScope();
        (ComplexMatrix mean, ComplexMatrix error) = Forecast(predictor, driftFactor);
        _mean.Row(0).Slice(Rank, Rank).CopyFrom(Mean);
        Mean.CopyFrom(mean.Row(0));
        ComplexMatrix crossAdjoint = scope.Block(_forecastCross, 0, 0, Rank, Rank);
        SetError(error, scope.Transposed(crossAdjoint, conjugate: true), crossAdjoint, Error(scope));
    }

    /// <summary>Keeps the share <paramref name="kept"/> of the mean's energy as the mean, and counts the rest as error.</summary>
    public void Doubt(double kept)
    {
        _error.AddOuterProduct(1 - kept, _mean.Row(0));
        ScaleMean(Math.Sqrt(kept));
    }

    /// <summary>
    /// The update for beams b whose errors are uncorrelated: x̂ gains Σ pull · k and P loses Σ learnt · k kᴴ, where k = P bᴴ.
    /// For an innovation y of variance t that is known to within the variance d, pull = y / t and learnt = (t - d) / t².
    /// </summary>
    public void Update(IReadOnlyList<ComplexMatrix> beams, ReadOnlySpan<Complex> pulls, ReadOnlySpan<double> learnt)
    {
        // Row i becomes kᴴ of beam i.
        using var scope = new MatrixScope();
        ComplexMatrix gains = scope.Zeros(beams.Count, 2 * Rank);
        ComplexSpan conjugateBeam = scope.Zeros(1, Rank).Row(0);
        _mean.Conjugate();
        for (int i = 0; i < beams.Count; i++)
        {
            conjugateBeam.AssignConjugate(1, beams[i].Row(0));
            ThinProducts.AddCombination(conjugateBeam, _error, gains, i);
            _mean.Row(0).Add(Complex.Conjugate(pulls[i]), gains.Row(i));
            gains.Row(i).Scale(Math.Sqrt(learnt[i]));
        }

        _mean.Conjugate();
        _error.AddScaled(-1, scope.AdjointProduct(gains, gains));
        _forecastOf = null;
    }

    public void ScaleMean(Complex factor)
    {
        _mean.Row(0).Assign(factor, _mean.Row(0));
        _forecastOf = null;
    }

    public void ScaleError(double factor)
    {
        _error.Scale(factor);
        _forecastOf = null;
    }

    /// <summary>Carries the state over to a new basis. What the old one did not span is as unknown as the statistics say.</summary>
    public void Rebase(ModelChange change, double share)
    {
        using var scope = new MatrixScope();
        int old = Rank;
        int rank = change.Map.Rows;
        var mean = new ComplexMatrix(1, 2 * rank);
        for (int time = 0; time < 2; time++)
        {
            ComplexMatrix column = scope.Transposed(scope.Block(_mean, 0, time * old, 1, old));
            mean.SetBlock(0, time * rank, scope.Transposed(scope.Product(change.Map, column)));
        }

        // The transpose of each block is the conjugate of the block that mirrors it.
        ComplexMatrix now = scope.TransposedCongruence(change.Map, Error(scope)).Conjugate();
        ComplexMatrix cross = scope.TransposedCongruence(change.Map, scope.Block(_error, old, 0, old, old)).Conjugate();
        ComplexMatrix before = scope.TransposedCongruence(change.Map, scope.Block(_error, old, old, old, old)).Conjugate();
        now.AddScaled(share, change.Fresh);
        cross.AddScaled(share, change.FreshLagged);
        before.AddScaled(share, change.Fresh);
        Share = share;
        _mean = mean;
        SetError(now, cross, before);
    }

    /// <summary>Replaces what is known of the time before by what the statistics infer from now: x_before = B x_now + u.</summary>
    /// <param name="backwardAdjoint">Bᴴ.</param>
    /// <param name="rest">The covariance of u, for all modes together.</param>
    public void ForgetMotion(ComplexMatrix backwardAdjoint, ComplexMatrix rest)
    {
        using var scope = new MatrixScope();
        _mean.SetBlock(0, Rank, InferredBefore(backwardAdjoint));
        ComplexMatrix now = Error(scope);
        ComplexMatrix cross = scope.Product(now, backwardAdjoint);
        ComplexMatrix before = scope.AdjointProduct(backwardAdjoint, cross);
        before.AddScaled(Share, rest);
        SetError(now, cross, before);
    }

    /// <summary>The inner product of B x̂_now with x̂_before. Its phase is the common turn by which the two disagree.</summary>
    public Complex MotionMismatch(ComplexMatrix backwardAdjoint) =>
        InferredBefore(backwardAdjoint).Row(0).DotConjugate(_mean.Row(0).Slice(Rank, Rank));

    /// <summary>Turns the time before by a common phase.</summary>
    public void TurnBefore(Complex phasor)
    {
        ComplexSpan before = _mean.Row(0).Slice(Rank, Rank);
        before.Assign(phasor, before);
        for (int i = 0; i < Rank; i++)
        {
            ComplexSpan cross = _error.Row(i).Slice(Rank, Rank);
            ComplexSpan crossAdjoint = _error.Row(Rank + i).Slice(0, Rank);
            cross.Assign(Complex.Conjugate(phasor), cross);
            crossAdjoint.Assign(phasor, crossAdjoint);
        }

        _forecastOf = null;
    }

    private ComplexMatrix InferredBefore(ComplexMatrix backwardAdjoint)
    {
        var conjugate = new ComplexMatrix(1, Rank);
        ThinProducts.AddCombination(Mean, backwardAdjoint, conjugate, 0);
        return conjugate.Conjugate();
    }

    private void SetError(ComplexMatrix now, ComplexMatrix cross, ComplexMatrix before)
    {
        using var scope = new MatrixScope();
        SetError(now, cross, scope.Transposed(cross, conjugate: true), before);
    }

    /// <summary>P = [now, cross; crossAdjoint, before].</summary>
    private void SetError(ComplexMatrix now, ComplexMatrix cross, ComplexMatrix crossAdjoint, ComplexMatrix before)
    {
        _error.Shape(2 * Rank, 2 * Rank);
        _error.SetBlock(0, 0, now);
        _error.SetBlock(0, Rank, cross);
        _error.SetBlock(Rank, 0, crossAdjoint);
        _error.SetBlock(Rank, Rank, before);
        _forecastOf = null;
    }
}
