using FddMimo.Numerics;

namespace FddMimo.Precoding.Solver.Wmmse;

/// <summary>Where WMMSE has settled, tries the precoder with one user switched off or on.</summary>
internal sealed class SwitchTrials(WmmseState state, WmmseUpdate update)
{
    private const int DropCandidates = 3;

    private double[] _prices = [];

    private RowProblem Problem => state.Problem;

    private Moments Moments => Problem.Moments;

    /// <returns>True if the state's trial is then no worse than its present precoder.</returns>
    public bool TryOne() => state.HasSeveralSamples ? TryDropWeakUser() : TrySwitchOneUser();

    /// <summary>With several samples there is no cheap forecast, so the users who contribute least are left out in turn.</summary>
    /// <returns>True at the first trial that raises the objective.</returns>
    private bool TryDropWeakUser()
    {
        Span<double> shares = state.Shares();
        double tried = 0;
        for (int candidate = 0; candidate < DropCandidates; candidate++)
        {
            int weakest = -1;
            double least = double.PositiveInfinity;
            for (int user = 0; user < shares.Length; user++)
            {
                double rate = state.WeightedRate(user, 1);
                if (rate > tried && rate < least)
                {
                    least = rate;
                    weakest = user;
                }
            }

            if (weakest < 0)
            {
                return false;
            }

            tried = least;
            state.Allocation.Powers.CopyTo(shares);
            shares[weakest] = 0;
            if (update.TrySetPrices(weakest) && update.TryTurnWithoutOwn(shares))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Makes the trial that <see cref="UserSwitch"/> suggests.</summary>
    /// <returns>False if there is none, or if it does not raise the objective.</returns>
    private bool TrySwitchOneUser()
    {
        Span<double> shares = state.Shares();
        ReadOnlySpan<double> prices = state.Allocation.Prices(out double powerPrice);
        int active = 0;
        for (int user = 0; user < shares.Length; user++)
        {
            shares[user] = prices[user] / powerPrice;
            active += shares[user] > 0 ? 1 : 0;
        }

        if (active == 0 || (active == shares.Length && !MayGainByDropping(shares)) || !TryReceiveInDualUplink(shares))
        {
            return false;
        }

        int chosen = UserSwitch.Best(Moments.Served, Problem.Trial.Gains, shares, 1.0 / active);
        if (chosen < 0)
        {
            return false;
        }

        shares[chosen] = shares[chosen] > 0 ? 0 : 1.0 / active;
        return TryReceiveInDualUplink(shares) && state.TryAllocate(shares);
    }

    /// <summary>False if even the weakest user has more rate than all could gain without interference and with its power.</summary>
    /// <param name="shares">The powers of the dual uplink.</param>
    private bool MayGainByDropping(ReadOnlySpan<double> shares)
    {
        double largestShare = 0;
        double leastRate = double.PositiveInfinity;
        for (int user = 0; user < shares.Length; user++)
        {
            largestShare = Math.Max(largestShare, shares[user]);
            leastRate = Math.Min(leastRate, state.WeightedRate(user, 1));
        }

        double undisturbed = 0;
        for (int user = 0; user < shares.Length; user++)
        {
            undisturbed += Moments[user].WeightedRate(Moments[user].Snr * shares[user] / (1 - largestShare), 0);
        }

        return undisturbed - state.ObjectiveAt(1) > leastRate;
    }

    /// <summary>Sets the trial's beams to M⁻¹ conj(h_i), for prices in proportion to the given shares.</summary>
    private bool TryReceiveInDualUplink(ReadOnlySpan<double> shares)
    {
        Span<double> prices = Buffers.Take(ref _prices, shares.Length);
        double total = 0;
        foreach (double share in shares)
        {
            total += share;
        }

        ComplexMatrix weights = state.Weights();
        for (int user = 0; user < shares.Length; user++)
        {
            prices[user] = Math.Max(shares[user] / total, InterferencePrices.Least(Moments[user], 1));
            weights[user, user] = 1;
        }

        if (!Problem.Space.TrySetPrices(prices, 1))
        {
            return false;
        }

        Problem.Space.SolveCombined(weights, Problem.Trial.Beams);
        Problem.Trial.Measure();
        return true;
    }
}
