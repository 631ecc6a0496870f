using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Precoding.Solver;

/// <summary>
/// One iteration of each iterative precoder, from the workspace's current iterate to its trial. Each returns false if
/// it has no usable trial. With weights w: a = signal + interference + 1 and b = interference + 1.
/// </summary>
internal sealed class Steps
{
    private readonly ComplexMatrix _weights = new();
    private double[] _prices = [], _perRow = [], _shares = [];

    /// <summary>
    /// A start with equal powers, each beam at its best ratio of signal to leakage and noise. Unlike RZF it avoids all of
    /// the others' paths, which in a crowded cell leads to a better local optimum, and elsewhere halves the iterations.
    /// </summary>
    public bool TryLeakageStart(PrecoderWorkspace workspace)
    {
        Iterate start = workspace.Current;
        Span<double> prices = Buffers.Take(ref _prices, workspace.Moments.Users);
        prices.Fill(1);
        if (!workspace.Space.TrySetPrices(prices, prices.Length))
        {
            return false;
        }

        workspace.Space.BestDirections(start.Gains.ResetAligned(start.Gains.Rows, start.Gains.Columns), start.Beams);
        return start.TrySetEqualPowers();
    }

    /// <summary>f_i ← (Σ_{k≠i} w R_k / b_k + Σ w / b)⁻¹ (Σ_k w R_k / a_k + Σ w / a) f_i.</summary>
    public bool TryGpip(PrecoderWorkspace workspace)
    {
        (Moments moments, Iterate now, Iterate next) = (workspace.Moments, workspace.Current, workspace.Trial);
        Span<double> prices = Buffers.Take(ref _prices, moments.Users), perRow = Buffers.Take(ref _perRow, now.Gains.Columns);
        double loading = 0, kept = 0;
        for (int user = 0; user < prices.Length; user++)
        {
            double overTotal = moments[user].Weight / now.Total(user);
            perRow.Slice(moments[user].First, moments[user].Rank).Fill(overTotal);
            prices[user] = moments[user].Weight / now.Disturbance(user);
            (loading, kept) = (loading + prices[user], kept + overTotal);
        }

        if (!workspace.Space.TrySetPrices(prices, loading))
        {
            return false;
        }

        _weights.Shape(moments.Users, perRow.Length);
        for (int user = 0; user < prices.Length; user++)
        {
            _weights.Row(user).Assign(perRow, now.Gains.Row(user));
        }

        workspace.Space.Combine(_weights, next.Beams);
        for (int user = 0; user < prices.Length; user++)
        {
            next.Beams.Row(user).Add(kept, now.Beams.Row(user));
        }

        workspace.Space.SolveWithoutOwn(next.Beams);
        return next.TryNormalize();
    }

    /// <summary>MMSE receivers, their weights, then the transmit filter, whose power multiplier has a closed form. Users have rank one.</summary>
    public bool TryWmmse(PrecoderWorkspace workspace)
    {
        (Iterate now, Iterate next) = (workspace.Current, workspace.Trial);
        if (!TrySetInterferencePrices(workspace, 1e-100, out _))
        {
            return false;
        }

        workspace.Space.SolveOwn(next.Beams);
        for (int user = 0; user < workspace.Moments.Users; user++)
        {
            Complex weightedReceiver = workspace.Moments[user].Weight / now.Disturbance(user) * now.Gains[user, user];
            next.Beams.Row(user).Assign(weightedReceiver, next.Beams.Row(user));
        }

        return next.TryNormalize();
    }

    /// <summary>
    /// One iteration of the robust precoder, which it accepts itself. Where the ascent has settled it also tries serving
    /// one user alone: with rough CSI that can beat any sharing, yet no small step leads there.
    /// </summary>
    public void Ascend(PrecoderWorkspace workspace, PrecoderOptions options)
    {
        double previous = workspace.Current.Objective;
        if (TryAscent(workspace))
        {
            workspace.Accept();
        }

        if ((workspace.Current.Objective == previous || options.HasConverged(workspace.Current.Objective, previous)) && TryOneUser(workspace))
        {
            workspace.Accept();
        }
    }

    /// <summary>All power on the dominant eigenvector of the best user, if that raises the objective.</summary>
    private bool TryOneUser(PrecoderWorkspace workspace)
    {
        (Moments moments, Iterate next) = (workspace.Moments, workspace.Trial);
        double best = workspace.Current.Objective;
        int chosen = -1;
        bool any = false;
        _weights.ResetAligned(moments.Users, moments.Rows.Rows);
        for (int user = 0; user < moments.Users; user++)
        {
            // The trace bounds the eigenvalue, and usually settles the matter.
            if (moments[user].Weight * Math.Log2(1 + moments[user].Snr) > best)
            {
                workspace.Space.Principal(user, _weights.Row(user));
                any = true;
            }
        }

        if (!any)
        {
            return false;
        }

        workspace.Space.Combine(_weights, next.Beams);
        next.Measure();
        for (int user = 0; user < moments.Users; user++)
        {
            double alone = moments[user].Weight * Math.Log2(1 + (next.Received(user)[user] / next.Norms[user]));
            (best, chosen) = alone > best ? (alone, user) : (best, chosen);
        }

        Span<double> shares = Buffers.Take(ref _shares, moments.Users);
        for (int user = 0; user < shares.Length; user++)
        {
            shares[user] = user == chosen ? 1 : 0;
        }

        return next.TrySetPowers(shares);
    }

    /// <summary>A step that does not lower the objective: priced if that does it, else GPIP's, shortened as far as needed.</summary>
    private bool TryAscent(PrecoderWorkspace workspace)
    {
        (Iterate now, Iterate next) = (workspace.Current, workspace.Trial);
        if (TryPriced(workspace) && next.Objective >= now.Objective)
        {
            return true;
        }

        bool usable = TryGpip(workspace);
        for (int halvings = 0; usable && next.Objective < now.Objective && halvings < 8; halvings++)
        {
            for (int user = 0; user < workspace.Moments.Users; user++)
            {
                next.Beams.Row(user).Add(1, now.Beams.Row(user));
            }

            usable = next.TryNormalize();
        }

        return usable && next.Objective >= now.Objective;
    }

    /// <summary>Each beam takes its best direction against the prices of interference, and its power by water-filling against them.</summary>
    private bool TryPriced(PrecoderWorkspace workspace)
    {
        (Iterate now, Iterate next) = (workspace.Current, workspace.Trial);
        if (!TrySetInterferencePrices(workspace, 1e-6, out double loading))
        {
            return false;
        }

        workspace.Space.BestDirections(now.Gains, next.Beams);
        next.Measure();
        Span<double> shares = Buffers.Take(ref _shares, workspace.Moments.Users);
        for (int beam = 0; beam < shares.Length; beam++)
        {
            ReadOnlySpan<double> received = next.Received(beam);
            double cost = loading * next.Norms[beam];
            for (int user = 0; user < received.Length; user++)
            {
                cost += user == beam ? 0 : _prices[user] * received[user];
            }

            double level = next.Norms[beam] * ((workspace.Moments[beam].Weight / cost) - (now.Disturbance(beam) / received[beam]));
            shares[beam] = level > 0 ? level : 0;
        }

        return next.TrySetPowers(shares);
    }

    /// <summary>Prices w (1/b - 1/a): the rate that each user loses per unit of interference. The loading is their sum.</summary>
    /// <param name="workspace">Holds the current iterate.</param>
    /// <param name="least">No user's term of M is smaller than this fraction of the loading, so that a silent user keeps a direction.</param>
    /// <param name="loading">The price of transmit power.</param>
    private bool TrySetInterferencePrices(PrecoderWorkspace workspace, double least, out double loading)
    {
        (Moments moments, Iterate now) = (workspace.Moments, workspace.Current);
        Span<double> prices = Buffers.Take(ref _prices, moments.Users);
        loading = 0;
        for (int user = 0; user < prices.Length; user++)
        {
            loading += prices[user] = moments[user].Weight * now.Signal(user) / (now.Total(user) * now.Disturbance(user));
        }

        for (int user = 0; user < prices.Length; user++)
        {
            prices[user] = Math.Max(prices[user], least * loading / Math.Max(1, moments[user].Snr));
        }

        return loading > 0 && workspace.Space.TrySetPrices(prices, loading);
    }
}
