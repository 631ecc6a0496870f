using FddMimo.Feedback;
using FddMimo.Numerics;

namespace FddMimo.Precoding.Solver;

/// <summary>
/// The problem as the solvers see it: for each user that can be served, a block of rows u with R = Σ u uᴴ, scaled so
/// that the noise is 1. A beam f reaches that user with power Σ |u · f|².
/// </summary>
internal sealed class Moments
{
    /// <summary>
    /// A user whose SNR is above 120 dB is solved for as if it were that. This bounds the condition number of every
    /// system that the solvers factor. Achieved rates and the reported objective use the true noise.
    /// </summary>
    public const double MaxSnr = 1e12;

    // Below -1000 dB nothing is received, and squares of such numbers would underflow.
    private const double MinSnr = 1e-100;

    private Served[] _served = [];

    /// <summary>The blocks of all served users, one below the other: rows × antennas.</summary>
    public ComplexMatrix Rows { get; } = new();

    /// <summary>The number of users served: those with an estimate and a positive weight.</summary>
    public int Users { get; private set; }

    public ref readonly Served this[int user] => ref _served[user];

    /// <summary>Copies in the second moments, or the means alone, with each antenna scaled by its gain if any are given.</summary>
    public void Load(ReadOnlySpan<Belief> beliefs, PrecoderOptions options, bool useErrors, ReadOnlySpan<double> antennaGains)
    {
        int capacity = 0, next = 0;
        foreach (Belief belief in beliefs)
        {
            capacity += useErrors ? belief.MomentRank : 1;
        }

        Span<Served> served = Buffers.Take(ref _served, beliefs.Length);
        Rows.Shape(capacity, beliefs.IsEmpty ? 0 : beliefs[0].Ports);
        Users = 0;
        for (int index = 0; index < beliefs.Length; index++)
        {
            int first = next;
            double weight = options.Weights?[index] ?? 1;
            double snr = weight > 0 ? Append(beliefs[index], useErrors, 1 / Math.Sqrt(options.Noise), antennaGains, ref next) : 0;
            if (!double.IsFinite(snr))
            {
                throw new ArgumentException($"The belief of user {index} is not finite.", nameof(beliefs));
            }

            double noise = Math.Min(1, MaxSnr / snr);
            for (int row = first; noise < 1 && row < next; row++)
            {
                Rows.Row(row).Scale(Math.Sqrt(noise));
            }

            if (next > first)
            {
                served[Users++] = new Served(index, first, next - first, weight, snr * noise, noise);
            }
        }

        Rows.Truncate(next);
    }

    /// <summary>Appends a user's rows, less those 120 dB below both the noise and the user's earlier rows, and returns their energy.</summary>
    private double Append(Belief belief, bool useErrors, double scale, ReadOnlySpan<double> antennaGains, ref int next)
    {
        double total = 0;
        for (int i = 0; i < (useErrors ? belief.MomentRank : 1); i++)
        {
            ComplexSpan row = Rows.Row(next);
            row.Assign(scale, useErrors ? belief.MomentRow(i) : belief.MeanRow.Row(0));
            if (!antennaGains.IsEmpty)
            {
                row.Assign(antennaGains, row);
            }

            double energy = row.Energy();
            if (!(energy <= Math.Max(MinSnr, 1e-12 * Math.Min(1, total))))
            {
                (total, next) = (total + energy, next + 1);
            }
        }

        return total;
    }

    /// <summary>One served user.</summary>
    /// <param name="Index">Its place among the beliefs.</param>
    /// <param name="First">Its first row.</param>
    /// <param name="Rank">Its number of rows.</param>
    /// <param name="Weight">Its weight in the sum rate.</param>
    /// <param name="Snr">The energy of its rows.</param>
    /// <param name="TrueNoise">1, or less where <see cref="MaxSnr"/> applies.</param>
    internal readonly record struct Served(int Index, int First, int Rank, double Weight, double Snr, double TrueNoise);
}
