using FddMimo.Numerics;

namespace FddMimo.Precoding.Solver.Wmmse;

/// <summary>
/// Finds the user whom it would pay most to switch off, or on. At high SINR no small step leads there: a weak user costs the
/// others a dimension until its power is nearly gone, and a silent one drowns in beams that do not avoid it.
/// </summary>
/// <remarks>
/// The forecast is made in the dual uplink, where user k sends with power π_k / Σ π and, at a stationary point, has its downlink
/// SINR. With T_ik = u_i · M⁻¹ conj(u_k), its mean squared error is e_k = 1 - π_k T_kk and its rate -log2(e_k). Changing one
/// price π_j by δ changes each T_kk by -δ |T_jk|² / (1 + δ T_jj). Users have one row each.
/// </remarks>
internal static class UserSwitch
{
    /// <summary>The most promising user, or -1 if no switch is forecast to gain.</summary>
    /// <param name="users">The served users.</param>
    /// <param name="coupling">T, users × users.</param>
    /// <param name="prices">π / Σ π, and zero for the silent.</param>
    /// <param name="entryPrice">What a silent user would be given.</param>
    public static int Best(ReadOnlySpan<ServedUser> users, ComplexMatrix coupling, ReadOnlySpan<double> prices, double entryPrice)
    {
        double best = 0;
        for (int user = 0; user < users.Length; user++)
        {
            best += users[user].Weight * Rate(1 - (prices[user] * coupling[user, user].Real), 1);
        }

        int chosen = -1;
        best *= 1 + 1e-6;
        for (int user = 0; user < users.Length; user++)
        {
            double forecast = Forecast(users, coupling, prices, user, prices[user] > 0 ? -prices[user] : entryPrice);
            if (forecast > best)
            {
                best = forecast;
                chosen = user;
            }
        }

        return chosen;
    }

    /// <summary>The weighted sum rate after one user's price has changed, and all powers are scaled back to a total of 1.</summary>
    private static double Forecast(
        ReadOnlySpan<ServedUser> users, ComplexMatrix coupling, ReadOnlySpan<double> prices, int user, double change)
    {
        double pivot = 1 + (change * coupling[user, user].Real);
        double total = 1 + change;
        if (!(pivot > 0 && total > 1e-9))
        {
            return 0;
        }

        double sum = change > 0 ? users[user].Weight * Rate(1 / pivot, total) : 0;
        for (int other = 0; other < users.Length; other++)
        {
            if (other != user && prices[other] > 0)
            {
                double own = coupling[other, other].Real - (change * coupling[user, other].Energy() / pivot);
                sum += users[other].Weight * Rate(1 - (prices[other] * own), total);
            }
        }

        return sum;
    }

    /// <summary>ln(1 + SINR) from a mean squared error, with the SINR divided by the total power.</summary>
    private static double Rate(double error, double total)
    {
        double sinr = (1 / Math.Clamp(error, 1 / ServedUser.MaxSnr, 1)) - 1;
        return Math.Log(1 + (sinr / total));
    }
}
