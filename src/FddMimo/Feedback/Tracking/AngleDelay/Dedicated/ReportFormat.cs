namespace FddMimo.Feedback.Tracking;

/// <summary>All that the user is told for one report. It remembers nothing from one report to the next.</summary>
/// <param name="Comb">Where the pilots are.</param>
/// <param name="Attenuations">
/// For each beam after the reference, how far its expected energy, noise included, lies below the reference's: in half octaves,
/// rising, from 0 to 127. There are at most as many as the report has bits.
/// </param>
/// <param name="Threshold">The energy that the reference is to be compared with, in 1/32 octaves; null if that is not asked.</param>
internal sealed record ReportFormat(Comb Comb, int[] Attenuations, int? Threshold)
{
    private const int CombBits = 2;
    private const int AttenuationBits = 7;
    private const int MaxAttenuation = (1 << AttenuationBits) - 1;
    private const int ThresholdBits = 13;
    private const int ThresholdsPerOctave = 32;
    private const int ThresholdOffset = 1 << (ThresholdBits - 1);

    /// <summary>The expected energies of the beams' ratios to the reference.</summary>
    public IEnumerable<double> Variances => Attenuations.Select(attenuation => double.Exp2(-attenuation / 2.0));

    public double? ThresholdEnergy => Threshold is int steps ? double.Exp2((double)steps / ThresholdsPerOctave) : null;

    /// <summary>The format nearest to the given energies. A threshold beyond the field's range of ±385 dB is not asked about.</summary>
    public static ReportFormat Nearest(Comb comb, IEnumerable<double> variances, double? thresholdEnergy)
    {
        int[] attenuations = [.. variances.Select(variance => (int)Math.Clamp(Math.Round(-2 * Math.Log2(variance)), 0, MaxAttenuation))];
        double threshold = Math.Round(ThresholdsPerOctave * Math.Log2(thresholdEnergy ?? 0));
        return new ReportFormat(comb, attenuations, Math.Abs(threshold) < ThresholdOffset ? (int)threshold : null);
    }

    /// <summary>The user's reading of the control bits. It knows the band and the length of its reports.</summary>
    public static ReportFormat Unpack(BitReport control, int frequencies, int budget)
    {
        int position = 0;
        int combBits = frequencies > 1 ? CombBits : 0;
        int stride = 1 + (int)control.Read(ref position, combBits);
        int first = (int)control.Read(ref position, combBits);
        int? threshold = control.Read(ref position, 1) == 1 ? (int)control.Read(ref position, ThresholdBits) - ThresholdOffset : null;
        var attenuations = new int[control.Read(ref position, BitReport.WidthFor(budget + 1))];
        for (int i = 0; i < attenuations.Length; i++)
        {
            attenuations[i] = i == 0 ? (int)control.Read(ref position, AttenuationBits) : attenuations[i - 1];
            while (i > 0 && control.Read(ref position, 1) == 1)
            {
                attenuations[i]++;
            }
        }

        return new ReportFormat(new Comb(frequencies, stride, first), attenuations, threshold);
    }

    /// <summary>The control bits: the comb, the threshold, the number of beams, the first attenuation, and each rise in unary.</summary>
    public BitReport Pack(int budget)
    {
        var control = new BitReport();
        int combBits = Comb.Frequencies > 1 ? CombBits : 0;
        control.Append((ulong)(Comb.Stride - 1), combBits);
        control.Append((ulong)Comb.First, combBits);
        control.Append(Threshold is null ? 0UL : 1, 1);
        if (Threshold is int threshold)
        {
            control.Append((ulong)(threshold + ThresholdOffset), ThresholdBits);
        }

        control.Append((ulong)Attenuations.Length, BitReport.WidthFor(budget + 1));
        if (Attenuations.Length > 0)
        {
            control.Append((ulong)Attenuations[0], AttenuationBits);
        }

        for (int i = 1; i < Attenuations.Length; i++)
        {
            for (int rise = Attenuations[i - 1]; rise < Attenuations[i]; rise++)
            {
                control.Append(1, 1);
            }

            control.Append(0, 1);
        }

        return control;
    }
}
