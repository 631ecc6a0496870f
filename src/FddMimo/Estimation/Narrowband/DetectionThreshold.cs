namespace FddMimo.Estimation.Narrowband;

/// <summary>How high the periodogram of noise alone climbs.</summary>
internal static class DetectionThreshold
{
    /// <summary>
    /// The level τ that max over ω of Σ_rows |aᴴ y|² / (N σ²) exceeds with the given probability. Rice's formula gives
    /// the expected number of excursions over a continuous range of ω, which are nearly Poisson.
    /// </summary>
    public static double For(double falseAlarm, int antennas, int rows, double spanRad)
    {
        double logFactorial = Enumerable.Range(1, rows - 1).Sum(i => Math.Log(i));
        double rate = spanRad * Math.Sqrt((((double)antennas * antennas) - 1) / (12 * Math.PI)), target = Math.Log(-double.LogP1(-falseAlarm));
        double level = rows + 5;
        for (int iteration = 0; iteration < 10 + (2 * rows); iteration++)
        {
            // The 1 counts an excursion that is under way where the range begins.
            level = Math.Max(rows, Math.Log((rate * Math.Sqrt(level)) + 1) + ((rows - 1) * Math.Log(level)) - logFactorial - target);
        }

        return level;
    }
}
