using System.Numerics;

namespace FddMimo.Feedback.Phase;

/// <summary>The paper's code: each phase on its own. The MMSE gain is η β exp(j q), with error variance β² (1 - η²).</summary>
internal sealed class AbsolutePhaseCode(double[] powers, int[] bits) : IPhaseCode
{
    public int[] Bits => bits;

    public int ControlBits => BitAllocation.SignallingBits(bits.Length, bits.Sum());

    public BitReport Encode(ReadOnlySpan<double> phasesRad)
    {
        var report = new BitReport();
        for (int path = 0; path < bits.Length; path++)
        {
            PhaseQuantizer.Write(phasesRad[path], bits[path], report);
        }

        return report;
    }

    public GainPosterior Decode(BitReport report)
    {
        var posterior = new GainPosterior(new Complex[bits.Length], new double[bits.Length]);
        for (int path = 0, position = 0; path < bits.Length; path++)
        {
            double phase = PhaseQuantizer.Read(report, ref position, bits[path]);
            posterior.Mean[path] = Complex.FromPolarCoordinates(PhaseQuantizer.Eta(bits[path]) * Math.Sqrt(powers[path]), phase);
            posterior.Variances[path] = powers[path] * PhaseQuantizer.ErrorShare(bits[path]);
        }

        return posterior;
    }
}
