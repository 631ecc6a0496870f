using FddMimo.Numerics;

namespace FddMimo.Precoding.Solver;

/// <summary>The start and the iterations of the robust precoder, none of which lowers its objective.</summary>
internal sealed class RobustAscent
{
    private readonly ComplexMatrix _weights = new();
    private double[] _shares = [];

    /// <summary>
    /// A start with equal powers, each beam at its best ratio of signal to leakage and noise. Unlike RZF it avoids all of
    /// the others' paths, which in a crowded cell leads to a better local optimum, and elsewhere halves the iterations.
    /// </summary>
    public bool TryStart(PrecoderWorkspace workspace)
    {
        Iterate start = workspace.Current;
        Span<double> prices = Buffers.Take(ref _shares, workspace.Moments.Users);
        prices.Fill(1);
        if (!workspace.Space.TrySetPrices(prices, prices.Length))
        {
            return false;
        }

        workspace.Space.BestDirections(start.Gains.ResetAligned(start.Gains.Rows, start.Gains.Columns), start.Beams);
        return start.TrySetEqualPowers();
    }

    /// <summary>
    /// One iteration of the robust precoder, which it accepts itself. Where the ascent has settled it also tries serving
    /// one user alone: with rough CSI that can beat any sharing, yet no small step leads there.
    /// </summary>
    public void Step(PrecoderWorkspace workspace, PrecoderOptions options)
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

        bool usable = workspace.Gpip.TryTake(workspace);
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
        if (!workspace.Prices.TrySet(workspace, 1e-6))
        {
            return false;
        }

        workspace.Space.BestDirections(now.Gains, next.Beams);
        next.Measure();
        Span<double> shares = Buffers.Take(ref _shares, workspace.Moments.Users);
        for (int beam = 0; beam < shares.Length; beam++)
        {
            ReadOnlySpan<double> received = next.Received(beam);
            double cost = workspace.Prices.Power * next.Norms[beam];
            for (int user = 0; user < received.Length; user++)
            {
                cost += user == beam ? 0 : workspace.Prices[user] * received[user];
            }

            double level = next.Norms[beam] * ((workspace.Moments[beam].Weight / cost) - (now.Disturbance(beam) / received[beam]));
            shares[beam] = level > 0 ? level : 0;
        }

        return next.TrySetPowers(shares);
    }
}
