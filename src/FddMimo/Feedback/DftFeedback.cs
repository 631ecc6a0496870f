using System.Numerics;
using FddMimo.Estimation;
using FddMimo.Numerics;

namespace FddMimo.Feedback;

/// <summary>
/// The paper's codebook baseline: the best of 2^B beams exp(-j 2π n b / 2^B), one for the whole band. That beam's gain
/// is taken as known, which favours the baseline.
/// </summary>
internal sealed class DftFeedback : IFeedbackScheme
{
    // The peak is flat to rounding error in finer steps than this. Further bits are sent as zeros.
    private const int UsefulBits = 40;

    public void Check(Settings settings)
    {
        if (settings.Rows > 1 || settings.Polarizations > 1)
        {
            throw new InputException("schemes: dft needs a linear array of one polarisation; on a panel use type1");
        }
    }

    public FeedbackPlan Plan(UplinkEstimate uplink, Settings settings)
    {
        int bits = settings.BitsPerPath is null ? settings.Bits : settings.Budget(uplink.Paths.Count), useful = Math.Min(bits, UsefulBits);
        (int frequencies, int ports) = (uplink.Link.Subcarriers, uplink.Link.Array.Ports);
        return new FeedbackPlan(DownlinkPilots.PerPort, Encode, Decode) { IgnoresCommonPhase = true };

        BitReport Encode(ComplexMatrix channel)
        {
            (long beam, double power) = Search(channel, useful);
            var report = new BitReport { GrantedNorm = Math.Sqrt(power / (frequencies * ports)) };
            report.Append((ulong)beam, useful);
            while (report.Length < bits)
            {
                report.Append(0, 1);
            }

            return report;
        }

        Belief[] Decode(BitReport report)
        {
            int position = 0;
            double step = Step((long)report.Read(ref position, useful), useful);
            var means = new ComplexMatrix(frequencies, ports);
            for (int f = 0; f < frequencies; f++)
            {
                Phasors.Fill(report.GrantedNorm / Math.Sqrt(ports), step, means.Row(f));
            }

            return Belief.PerFrequency(means);
        }
    }

    /// <summary>The best beam and its Σ |aᴴ h|²: an FFT finds the peaks, and each is followed through ever finer grids.</summary>
    internal static (long Beam, double Power) Search(ComplexMatrix channel, int bits)
    {
        int length = Fft.LengthFor(8 * channel.Columns), coarse = int.Log2(length);
        double[] power = Periodogram.Power(channel, length);
        var steering = new ComplexMatrix(1, channel.Columns);

        // The periodogram's bin k holds the beam of spatial frequency +2π k / length, so beam b lies in bin -b.
        var onGrid = Enumerable.Range(0, 1 << Math.Min(bits, coarse))
            .Select(beam => (Beam: (long)beam, Power: power[-(beam << Math.Max(0, coarse - bits)) & (length - 1)]))
            .ToArray();

        // Between points of this grid a peak rises by under 4 %.
        double top = onGrid.Max(point => point.Power);
        return onGrid.Where(point => point.Power >= 0.96 * top).Select(Zoom).MaxBy(point => point.Power);

        (long Beam, double Power) Zoom((long Beam, double Power) best)
        {
            for (int level = coarse + 1; level <= bits; level++)
            {
                long centre = best.Beam *= 2;
                foreach (long beam in (ReadOnlySpan<long>)[centre - 1, centre + 1])
                {
                    Phasors.Fill(Complex.One, Step(beam, level), steering.Row(0));
                    double candidate = RowProducts.Cross(steering, channel).Energy();
                    best = candidate > best.Power ? (beam & ((1L << level) - 1), candidate) : best;
                }
            }

            return best;
        }
    }

    private static double Step(long beam, int bits) => -Math.ScaleB(2 * Math.PI * beam, -bits);
}
