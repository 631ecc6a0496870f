namespace FddMimo.Feedback.Tracking;

/// <summary>Chooses how many pilots a report gets, and on which comb, by a model of the net rate.</summary>
/// <remarks>
/// A report that cuts each beam's error from s to d has the use U = Σ (s^p - d^p). For p → 0 that is its information, and for p = 1
/// the error energy that it removes. The rate is taken to grow as U^elasticity, and is multiplied by the share of the downlink
/// that is left if every user chooses alike. A sparser comb is cheaper, but collects less energy and lets delays alias.
/// </remarks>
internal sealed class PilotEconomy(Settings settings, PilotPolicy policy)
{
    private const double UseExponent = 0.3;

    // The error falls as U to about this power, and this share of a user's error energy comes back to it as interference.
    private const double ErrorExponent = 1.5;
    private const double InterferenceShare = 0.02;

    // All later reports build on the first, so its pilots are hardly rationed.
    private const double FirstElasticity = 3;

    // The share of U that aliasing costs for each step of the stride.
    private const double AliasLoss = 0.02;

    // A comb keeps at least so many samples.
    private const int LeastSamples = 6;

    // No beam gets fewer bits than this, on average, and no report more beams than that.
    private const double LeastBitsPerBeam = 2.5;
    private const int MaxBeams = 96;

    // About what a beam adds to the ReportFormat.
    private const double ControlBitsPerBeam = 2;

    // The share of the downlink that one pilot across the band, for each user, takes. See the net rate in CsiScore.
    private readonly double _symbolShare = settings.Users / (settings.SubcarrierKhz * settings.ReportPeriodMs * 14 / 15);

    /// <summary>The most beams that are worth offering to <see cref="Beams"/>.</summary>
    public static int MostBeams(int bits) => Math.Min(MaxBeams, (int)Math.Ceiling(bits / LeastBitsPerBeam));

    /// <summary>d ln(rate) / d ln U, for the rate ln(1 + S / (I + σ²)) of a user who has an equal share of the power.</summary>
    /// <param name="filter">Its mean gives the signal S, and its error the interference I and a loss of signal.</param>
    /// <param name="noise">σ².</param>
    public double Elasticity(DownlinkFilter filter, double noise)
    {
        double known = filter.Modes.Sum(mode => mode.Mean.Energy());
        double error = filter.Modes.Sum(mode => mode.ErrorEnergy);
        if (known == 0)
        {
            return FirstElasticity;
        }

        double signal = (known + error) / settings.Subcarriers / settings.Users;
        double interference = InterferenceShare * error / settings.Subcarriers * (settings.Users - 1) / settings.Users;
        double disturbance = interference + noise + (1e-12 * signal);
        double sensitivity = (interference / disturbance) + (error / (known + error));
        return policy.Worth * ErrorExponent * sensitivity / (1 + Math.Log(1 + (signal / disturbance)));
    }

    /// <summary>The best stride.</summary>
    /// <param name="variances">The beams' expected energies if they spanned the band, largest first.</param>
    /// <param name="noise">The noise variance of a pilot.</param>
    /// <param name="bits">For the beams' values.</param>
    /// <param name="elasticity">From <see cref="Elasticity"/>.</param>
    public int Stride(double[] variances, double noise, int bits, double elasticity)
    {
        int widest = Math.Clamp(settings.Subcarriers / LeastSamples, 1, Comb.MaxStride);
        double Score(int stride) =>
            Best(variances, stride * noise, bits, 1.0 / stride, elasticity).Score - (elasticity * AliasLoss * stride);
        return Enumerable.Range(1, widest).MaxBy(Score);
    }

    /// <summary>How many of the beams to send.</summary>
    /// <param name="variances">Their expected energies on the comb, largest first.</param>
    /// <param name="noise">The noise variance of a pilot.</param>
    /// <param name="bits">For the beams' values.</param>
    /// <param name="share">The comb's share of the band.</param>
    /// <param name="elasticity">From <see cref="Elasticity"/>.</param>
    public int Beams(double[] variances, double noise, int bits, double share, double elasticity) =>
        Best(variances, noise, bits, share, elasticity).Count;

    private (int Count, double Score) Best(double[] variances, double noise, int bits, double share, double elasticity)
    {
        (int Count, double Score) best = (0, double.NegativeInfinity);
        double[] uses = Array.ConvertAll(variances, variance => Math.Pow(variance, UseExponent));
        double logs = 0;
        for (int count = 1; count <= variances.Length; count++)
        {
            // The quantiser leaves the same error in every received value, unless the weakest would get no bits.
            logs += Math.Log2(variances[count - 1] + noise);
            double water = double.Exp2((logs - bits) / count);
            double symbols = ((count + 1) * share) + (count * ControlBitsPerBeam / settings.Subcarriers);
            double left = 1 - (symbols * _symbolShare);
            if (water >= variances[count - 1] + noise || (count > 1 && left <= 0))
            {
                break;
            }

            double use = 0;
            for (int i = 0; i < count; i++)
            {
                double trust = variances[i] / (variances[i] + noise);
                use += uses[i] - Math.Pow((trust * noise) + (trust * trust * water), UseExponent);
            }

            double score = (elasticity * Math.Log(use)) + Math.Log(Math.Max(left, double.Epsilon));
            if (!(score > best.Score))
            {
                break;
            }

            best = (count, score);
        }

        return best;
    }
}
