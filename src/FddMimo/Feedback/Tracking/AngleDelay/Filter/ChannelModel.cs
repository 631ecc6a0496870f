using System.Numerics;
using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>x(t + ahead) = F [x(t); x(t - gap)] + w, where w has the covariance Drift.</summary>
/// <param name="Adjoint">Fᴴ, (2 · rank) × rank.</param>
/// <param name="Drift">Rank × rank.</param>
internal sealed record Predictor(ComplexMatrix Adjoint, ComplexMatrix Drift);

/// <summary>
/// The statistics in time of the coefficients x on a <see cref="StateBasis"/>, and of what lies outside it. They are for all
/// polarisation modes together: each mode has its share of every covariance, and the same predictors.
/// </summary>
internal sealed class ChannelModel
{
    // These shares of each variance, and of the largest, are taken to be unpredictable. That outweighs the rounding errors of the
    // eigenvectors, and keeps the predictor's equations solvable for a user who stands still.
    private const double Loading = 1e-7;
    private const double CommonLoading = 1e-12;

    // Times are rounded to this, so that those of a regular timeline agree exactly and use the same matrices.
    private const double TickS = 1e-8;

    // A regular timeline needs at most so many lags and predictors. An irregular one computes them again.
    private const int CacheSize = 6;

    private readonly Doppler[] _dopplers;
    private readonly int[] _components;
    private readonly RealMatrix _loadings;
    private readonly List<(double LagS, ComplexMatrix Value)> _lags = [];
    private readonly List<(double GapS, double AheadS, Predictor Value)> _predictors = [];

    public ChannelModel(RadioLink link, Scatterers scatterers)
    {
        var profile = new ScatteringProfile(link, scatterers);
        _dopplers = [.. scatterers.Components.Select(component => component.Doppler)];
        _components = [.. profile.Points.Select(point => point.Component)];
        (Basis, _loadings) = StateBasis.Of(link, profile);
        Outside = OutsideRows(link, profile);
        Energy = Basis.Variances.Sum();
        Soundings = scatterers.Soundings;
    }

    public StateBasis Basis { get; }

    /// <summary>E‖x‖².</summary>
    public double Energy { get; }

    /// <summary>How many soundings it rests on.</summary>
    public int Soundings { get; }

    /// <summary>Rows e over the elements, with Σ e eᴴ the covariance of the downlink outside the basis, summed over the band.</summary>
    public ComplexMatrix Outside { get; }

    /// <summary>The same as a matrix of elements × elements, Σ eᴴ e.</summary>
    public ComplexMatrix OutsideMatrix => field ??= Gemm.AdjointProduct(Outside, Outside);

    /// <summary>The factor that gives a state of this energy the model's.</summary>
    public double Normaliser(double energy) => energy > 0 ? Energy / energy : 1;

    /// <summary>R(τ) = E[x(t + τ) x(t)ᴴ] = L diag(ρ(τ)) Lᵀ, for the loadings L and each point's correlation ρ. Do not change it.</summary>
    public ComplexMatrix Lag(double lagS)
    {
        lagS = Rounded(lagS);
        int known = _lags.FindIndex(entry => entry.LagS == lagS);
        if (known >= 0)
        {
            return _lags[known].Value;
        }

        ComplexMatrix lag = lagS == 0 ? Stationary() : Correlated(lagS);
        Remember(_lags, (lagS, lag));
        return lag;
    }

    /// <summary>The Wiener predictor of x(t + ahead) from x(t) and x(t - gap), for times above zero.</summary>
    public Predictor Predictor(double gapS, double aheadS)
    {
        gapS = Rounded(gapS);
        aheadS = Rounded(aheadS);
        int known = _predictors.FindIndex(entry => entry.GapS == gapS && entry.AheadS == aheadS);
        if (known >= 0)
        {
            return _predictors[known].Value;
        }

        Predictor predictor = Regress(gapS, aheadS);
        Remember(_predictors, (gapS, aheadS, predictor));
        return predictor;
    }

    /// <summary>x(t - gap) = B x(t) + u, with u uncorrelated with x(t): Bᴴ = R(0)⁻¹ R(gap), and the covariance of u.</summary>
    public (ComplexMatrix BackwardAdjoint, ComplexMatrix Unexplained) Backward(MatrixScope scope, double gapS)
    {
        ComplexMatrix adjoint = Whiten(scope.Copy(Lag(gapS)));
        ComplexMatrix rest = scope.Copy(Lag(0));
        rest.AddScaled(-1, scope.AdjointProduct(adjoint, Lag(gapS)));
        return (adjoint, rest);
    }

    private static double Rounded(double timeS) => timeS == 0 ? 0 : TickS * Math.Max(1, Math.Round(timeS / TickS));

    private static void Remember<T>(List<T> cache, T entry)
    {
        if (cache.Count == CacheSize)
        {
            cache.RemoveAt(0);
        }

        cache.Add(entry);
    }

    /// <summary>
    /// Regresses x(t + ahead) on x(t) and on the u of <see cref="Backward"/> separately, as they are uncorrelated. The weights are
    /// A = R(ahead) R(0)⁻¹ and G = C U⁻¹, with C = R(ahead + gap) - A R(gap) and U the covariance of u. So F = [A - G B, G].
    /// </summary>
    private Predictor Regress(double gapS, double aheadS)
    {
        using var scope = new MatrixScope();
        (ComplexMatrix backwardAdjoint, ComplexMatrix rest) = Backward(scope, gapS);
        ComplexMatrix aheadAdjoint = scope.Transposed(Lag(aheadS), conjugate: true);
        ComplexMatrix nowAdjoint = Whiten(scope.Copy(aheadAdjoint));
        ComplexMatrix crossAdjoint = scope.Transposed(Lag(aheadS + gapS), conjugate: true);
        crossAdjoint.AddScaled(-1, scope.AdjointProduct(Lag(gapS), nowAdjoint));
        Cholesky cholesky = Cholesky.ForThisThread;
        if (!cholesky.TryFactor(rest))
        {
            throw new InvalidOperationException("The channel's statistics in time are not positive definite.");
        }

        ComplexMatrix half = scope.Product(cholesky.InverseLower, crossAdjoint);
        ComplexMatrix beforeAdjoint = scope.AdjointProduct(cholesky.InverseLower, half);
        ComplexMatrix drift = Lag(0).Clone();
        drift.AddScaled(-1, scope.AdjointProduct(nowAdjoint, aheadAdjoint));
        drift.AddScaled(-1, scope.AdjointProduct(half, half));
        nowAdjoint.AddScaled(-1, scope.Product(backwardAdjoint, beforeAdjoint));
        return new Predictor(Semidefinite.Stack(nowAdjoint, beforeAdjoint), drift);
    }

    private double Loaded(int i) => ((1 + Loading) * Basis.Variances[i]) + (CommonLoading * Basis.Variances[0]);

    private ComplexMatrix Stationary()
    {
        var covariance = new ComplexMatrix(Basis.Rank, Basis.Rank);
        for (int i = 0; i < Basis.Rank; i++)
        {
            covariance[i, i] = Loaded(i);
        }

        return covariance;
    }

    private ComplexMatrix Correlated(double lagS)
    {
        using var scope = new MatrixScope();
        Complex[] correlations = Array.ConvertAll(_dopplers, doppler => doppler.Correlation(lagS));
        RealMatrix transposed = _loadings.Transposed(scope.LendReal());
        ComplexMatrix weighted = scope.Zeros(_components.Length, Basis.Rank);
        for (int point = 0; point < weighted.Rows; point++)
        {
            Complex correlation = correlations[_components[point]];
            weighted.Row(point).Re.Add(correlation.Real, transposed.Row(point));
            weighted.Row(point).Im.Add(correlation.Imaginary, transposed.Row(point));
        }

        return RealGemm.Product(_loadings, weighted);
    }

    /// <summary>Multiplies a matrix by R(0)⁻¹ from the left, in place.</summary>
    private ComplexMatrix Whiten(ComplexMatrix matrix)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            matrix.Row(i).Scale(1 / Loaded(i));
        }

        return matrix;
    }

    /// <summary>What each point has outside the basis, which keeps the point's direction, and the profile's rest.</summary>
    private ComplexMatrix OutsideRows(RadioLink link, ScatteringProfile profile)
    {
        using var scope = new MatrixScope();
        ComplexMatrix rest = profile.Scatterers.Rest;
        ComplexMatrix rows = scope.Zeros(profile.Points.Count + rest.Rows, link.Array.Elements);
        rows.SetBlock(0, 0, rest);
        RealMatrix transposed = _loadings.Transposed(scope.LendReal());
        int count = rest.Rows;
        for (int i = 0; i < profile.Points.Count; i++)
        {
            ScatteringPoint point = profile.Points[i];
            ReadOnlySpan<double> loadings = transposed.Row(i);
            double missed = point.Energy - loadings.Dot(loadings);
            if (missed > Loading * point.Energy)
            {
                point.Steps.Steer(link.Array, Math.Sqrt(missed / link.Array.Elements), rows.Row(count++));
            }
        }

        return Semidefinite.Compress(rows.Truncate(count)).Clone();
    }
}
