using FddMimo.Numerics;

namespace FddMimo.Precoding;

/// <summary>The total and per-antenna limits on a precoder's power.</summary>
internal static class PowerLimits
{
    /// <summary>The factor, at most 1, by which the power of F must shrink to meet both limits.</summary>
    /// <param name="precoder">Antennas × users.</param>
    /// <param name="antennaLimit">In units of 1/N of the total; null for none.</param>
    public static double Backoff(ComplexMatrix precoder, double? antennaLimit)
    {
        double total = 0, peak = 0;
        for (int antenna = 0; antenna < precoder.Rows; antenna++)
        {
            double power = precoder.Row(antenna).Energy();
            (total, peak) = (total + power, Math.Max(peak, power));
        }

        return 1 / Math.Max(1, Math.Max(total, peak * precoder.Rows / antennaLimit ?? 0));
    }

    /// <summary>Scales F down by <see cref="Backoff"/>, and returns that factor.</summary>
    public static double Enforce(ComplexMatrix precoder, double? antennaLimit)
    {
        double backoff = Backoff(precoder, antennaLimit);
        precoder.Scale(Math.Sqrt(backoff));
        return backoff;
    }
}
