using FddMimo.Numerics;

namespace FddMimo.Precoding.Solver.Wmmse;

/// <summary>The two ways to turn the beams against their prices. Each makes a trial, and is false if that is worse.</summary>
internal sealed class WmmseUpdate(WmmseState state)
{
    private RowProblem Problem => state.Problem;

    private Moments Moments => Problem.Moments;

    /// <summary>Factors M = Σ π conj(h) hᵀ + Σ π I over all receivers. WMMSE's weight times its |receiver|² is the price π.</summary>
    /// <param name="dropped">A user whom the other beams need no longer avoid, or -1.</param>
    public bool TrySetPrices(int dropped = -1)
    {
        Span<double> prices = state.Allocation.Prices(out double powerPrice)[..Moments.Rows.Rows];
        for (int user = 0; user < Moments.Users; user++)
        {
            ServedUser served = Moments[user];
            foreach (ref double price in prices.Slice(served.First, served.Rank))
            {
                // A row is its channel over √S.
                price = Math.Max(user == dropped ? 0 : state.Samples(user) * price, InterferencePrices.Least(served, powerPrice));
            }
        }

        return powerPrice > 0 && Problem.Space.TrySetRowPrices(prices, powerPrice);
    }

    /// <summary>The WMMSE update f_i ← M⁻¹ Σ_s (w / b_s) (h_s · f_i) conj(h_s). Its power multiplier is Σ π, inside M.</summary>
    public bool TryUpdate()
    {
        Iterate next = Problem.Trial;
        Problem.Space.SolveCombined(WeighOwnGains(withSignal: false), next.Beams);
        next.Measure();
        Span<double> shares = state.Shares();
        for (int user = 0; user < shares.Length; user++)
        {
            shares[user] = state.Allocation.Powers[user] * next.Norms[user];
        }

        return state.TryAllocate(shares);
    }

    /// <summary>f_i ← M_i⁻¹ Σ_s (w / a_s) (h_s · f_i) conj(h_s), which has the same fixed points but is not sure to ascend.</summary>
    public bool TryTurnWithoutOwn(ReadOnlySpan<double> shares)
    {
        Iterate next = Problem.Trial;
        Problem.Space.Combine(WeighOwnGains(withSignal: true), next.Beams);
        Problem.Space.SolveWithoutOwn(next.Beams);
        next.Measure();
        return state.TryAllocate(shares);
    }

    /// <summary>Each user's weights: w / b, or w / a, times the gains of its beam at unit length on its own rows.</summary>
    private ComplexMatrix WeighOwnGains(bool withSignal)
    {
        Iterate now = Problem.Current;
        ComplexMatrix weights = state.Weights();
        for (int user = 0; user < Moments.Users; user++)
        {
            ServedUser served = Moments[user];
            double length = Math.Sqrt(now.Norms[user]);
            if (!(length > 0))
            {
                // A beam that was silent from the start takes a direction, with which it can be served later.
                weights[user, served.First] = served.Weight;
                continue;
            }

            for (int row = served.First; row < served.First + served.Rank; row++)
            {
                double received = state.Allocation.Disturbance(row) + (withSignal ? state.Allocation.Signal(user, row) : 0);
                weights[user, row] = served.Weight / (received * length) * now.Gains[user, row];
            }
        }

        return weights;
    }
}
