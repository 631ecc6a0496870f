using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Numerics;

namespace FddMimo.Feedback;

/// <summary>
/// Random vector quantisation: the best of 2^B isotropic directions, one for the whole band. Both ends draw a new codebook for each
/// user and report from a seed that they share. On a Rayleigh channel the mean of 1 - SGCS is 2^B Beta(2^B, N / (N - 1)).
/// The channel's norm and the codeword's similarity are taken as known, as they are in the textbook analysis.
/// </summary>
internal sealed class RandomVectorFeedback : IFeedbackScheme, IWorksWithoutUplink
{
    // The whole codebook is searched for every report.
    private const int MostEntriesLog2 = 26;

    public void Check(Settings settings)
    {
        int most = MostEntriesLog2 - (int)Math.Ceiling(Math.Log2(settings.Antennas));
        if (settings.BitsPerPath is not null)
        {
            throw new InputException("bits_per_path: rvq knows no paths; use bits");
        }

        if (settings.Bits > most * settings.Feedback.Layers)
        {
            throw new InputException(
                $"bits: rvq searches all its codewords, and with {settings.Antennas} antennas takes at most {most} bits a layer");
        }
    }

    public FeedbackPlan Plan(UplinkEstimate uplink, Settings settings)
    {
        var codebook = new Codebook(uplink.Link.Array.Ports, uplink.SharedRandom);
        return new FeedbackPlan(
            DownlinkPilots.PerPort,
            channel => Encode(codebook, channel, settings.Bits),
            report => Decode(codebook, report, settings.Bits, uplink.Link.Subcarriers))
        {
            IgnoresCommonPhase = true,
            ReportBits = settings.Bits,
        };
    }

    private static BitReport Encode(Codebook codebook, ComplexMatrix channel, int bits)
    {
        int best = 0;
        double bestGain = 0;
        for (int index = 0; index < 1 << bits; index++)
        {
            ComplexSpan word = codebook.Word(index);
            double gain = 0;
            for (int f = 0; f < channel.Rows; f++)
            {
                gain += channel.Row(f).DotConjugate(word).Energy();
            }

            if (gain > bestGain)
            {
                best = index;
                bestGain = gain;
            }
        }

        double energy = channel.Energy();
        var report = new BitReport
        {
            GrantedNorm = Math.Sqrt(energy / channel.Rows),
            GrantedSimilarity = energy > 0 ? Math.Min(1, bestGain / energy) : 0,
        };
        report.Append((ulong)best, bits);
        return report;
    }

    /// <summary>
    /// ĥ = ‖h‖ cos θ · w, and Φ = ‖h‖² sin² θ (I - w wᴴ) / (N - 1): what the codeword misses is isotropic at right angles to it.
    /// </summary>
    private static Belief[] Decode(Codebook codebook, BitReport report, int bits, int frequencies)
    {
        int position = 0;
        ComplexSpan word = codebook.Word((int)report.Read(ref position, bits));
        var means = new ComplexMatrix(frequencies, word.Length);
        for (int f = 0; f < frequencies; f++)
        {
            means.Row(f).Assign(report.GrantedNorm * Math.Sqrt(report.GrantedSimilarity), word);
        }

        double variance = report.GrantedNorm * report.GrantedNorm * (1 - report.GrantedSimilarity) / Math.Max(1, word.Length - 1);
        var error = new ComplexMatrix(word.Length, word.Length);
        for (int port = 0; port < word.Length; port++)
        {
            error.Row(port).Assign(-variance * Complex.Conjugate(word[port]), word);
            error[port, port] += variance;
        }

        return Belief.PerFrequency(means, ErrorCovariance.FromMatrix(error));
    }

    private sealed class Codebook(int ports, DropRandom seed)
    {
        private readonly ComplexMatrix _word = new(1, ports);
        private readonly double[] _radii = new double[ports + Vector<double>.Count];
        private readonly double[] _angles = new double[ports + Vector<double>.Count];

        /// <summary>A codeword of unit norm, valid until the next call. Its normal entries come from the Box-Muller transform.</summary>
        public ComplexSpan Word(int index)
        {
            DropRandom random = seed.Derive("", index);
            for (int port = 0; port < ports; port++)
            {
                _radii[port] = 1 - random.Uniform();
                _angles[port] = 2 * Math.PI * random.Uniform();
            }

            for (int port = 0; port < ports; port += Vector<double>.Count)
            {
                Vector<double> radius = Vector.SquareRoot(-Vector.Log(new Vector<double>(_radii, port)));
                (Vector<double> sin, Vector<double> cos) = Vector.SinCos(new Vector<double>(_angles, port));
                (radius * cos).CopyTo(_radii, port);
                (radius * sin).CopyTo(_angles, port);
            }

            ComplexSpan word = _word.Row(0);
            _radii.AsSpan(0, ports).CopyTo(word.Re);
            _angles.AsSpan(0, ports).CopyTo(word.Im);
            word.Scale(1 / Math.Sqrt(word.Energy()));
            return word;
        }
    }
}
