namespace FddMimo.Feedback.Tracking;

/// <summary>How freely a tracker spends the downlink on pilots and control bits.</summary>
/// <param name="Worth">The factor on <see cref="PilotEconomy.Elasticity"/>: how much of the user's rate depends on this tracker.</param>
/// <param name="LeastStrengthPeriod">The fewest reports from one question about the strength to the next. Each costs a threshold.</param>
internal sealed record PilotPolicy(double Worth, int LeastStrengthPeriod)
{
    /// <summary>For a user's only tracker.</summary>
    public static PilotPolicy Alone { get; } = new(1, 1);

    /// <summary>For one of a user's two trackers. Tuned in the preset dense-urban, on the drops of seed 101.</summary>
    public static PilotPolicy OfLayer(int layer) => new(layer == 0 ? 0.5 : 0.25, 4);
}
