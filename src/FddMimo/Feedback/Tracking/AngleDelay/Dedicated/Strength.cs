namespace FddMimo.Feedback.Tracking;

/// <summary>
/// The downlink's energy as a multiple of the filter's, which ratios cannot show. The bands fade independently, so it is not 1.
/// It is a scalar Kalman filter of the gain's logarithm that measures one bit at a time: the sign of its innovation.
/// </summary>
internal sealed class Strength
{
    // The variance of the gain's logarithm before any measurement, which is about 1.2 dB.
    private const double FadingVariance = 0.08;

    // Changes of size in successive reports are correlated, so each counts this many times.
    private const double WanderFactor = 3;

    // From so many equal answers in a row on, the variance was too small, and grows by this factor up to the limit.
    private const int SuspiciousRun = 3;
    private const double RunFactor = 4;
    private const double MostVariance = 2;
    private const double LeastVariance = 1e-12;
    private const double MostGain = 1e6;

    private bool _lastAbove;
    private int _run;

    public double Gain { get; private set; } = 1;

    /// <summary>The variance of the gain's natural logarithm. A quarter of it is the relative variance of the amplitude.</summary>
    public double Variance { get; private set; } = FadingVariance;

    /// <summary>Allows for a reference of which only the share <paramref name="confidence"/> of the energy had been predicted.</summary>
    public void Wander(double confidence) =>
        Variance = Math.Max(Variance, Math.Min(FadingVariance, Variance + (WanderFactor * 2 * (1 - confidence))));

    /// <summary>Learns whether the reference was stronger than expected.</summary>
    /// <param name="above">The answer.</param>
    /// <param name="noiseShare">The share of the reference's energy that says nothing of the gain.</param>
    public void Compare(bool above, double noiseShare)
    {
        _run = above == _lastAbove ? _run + 1 : 1;
        _lastAbove = above;
        if (_run >= SuspiciousRun)
        {
            Variance = Math.Min(MostVariance, RunFactor * Variance);
        }

        // The sign of a normal variable explains 2 / π of its variance.
        double learnt = 2 / Math.PI * Variance * Variance / (Variance + (2 * noiseShare));
        Gain = Math.Clamp(Gain * Math.Exp(above ? Math.Sqrt(learnt) : -Math.Sqrt(learnt)), 1 / MostGain, MostGain);
        Variance = Math.Max(LeastVariance, Variance - learnt);
    }
}
