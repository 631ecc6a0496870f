using FddMimo.Numerics;

namespace FddMimo.Precoding;

/// <summary>The rates that a precoder achieves.</summary>
public static class Rates
{
    /// <summary>Each user's log2(1 + signal / (interference + noise)) in bit/s/Hz, for y = H F s.</summary>
    /// <param name="channel">The true H, users × antennas.</param>
    /// <param name="precoder">F, antennas × users.</param>
    /// <param name="noise">σ²/P.</param>
    public static double[] Achieved(ComplexMatrix channel, ComplexMatrix precoder, double noise)
    {
        ArgumentNullException.ThrowIfNull(channel);
        ArgumentNullException.ThrowIfNull(precoder);
        Shapes.Require(channel.Rows == precoder.Columns);
        ComplexMatrix gains = Gemm.Product(channel, precoder);
        var rates = new double[channel.Rows];
        for (int user = 0; user < rates.Length; user++)
        {
            double signal = gains[user, user].Energy();
            gains[user, user] = 0;
            rates[user] = Math.Log2(1 + (signal / (gains.Row(user).Energy() + noise)));
        }

        return rates;
    }
}
