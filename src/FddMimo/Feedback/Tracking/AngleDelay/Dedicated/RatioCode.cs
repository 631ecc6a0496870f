using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// The report of one format: a bit for the threshold, if there is one, and then each beam's value divided by the reference's,
/// in an <see cref="InnovationCode"/>.
/// </summary>
internal sealed class RatioCode
{
    private readonly double? _thresholdEnergy;
    private readonly InnovationCode _ratios;

    public RatioCode(ReportFormat format, int budget)
    {
        _thresholdEnergy = format.ThresholdEnergy;
        _ratios = new InnovationCode([.. format.Variances], budget - ThresholdBits, InnovationCode.LevelBits(budget));
    }

    private int ThresholdBits => _thresholdEnergy is null ? 0 : 1;

    /// <summary>The user's side.</summary>
    /// <param name="received">The reference's value and then the other beams', in the units of the channel.</param>
    public BitReport Encode(Complex[] received)
    {
        Complex reference = received[0];
        var report = new BitReport();
        report.Append(reference.Energy() > _thresholdEnergy ? 1UL : 0, ThresholdBits);
        _ratios.Write([.. received.Skip(1).Select(value => reference == 0 ? 0 : value / reference)], report);
        return report;
    }

    /// <summary>The base station's side: the ratios, and whether the reference was stronger than the threshold, if that was asked.</summary>
    public (Innovations Ratios, bool? AboveThreshold) Decode(BitReport report)
    {
        int position = 0;
        bool? above = _thresholdEnergy is null ? null : report.Read(ref position, 1) == 1;
        return (_ratios.Read(report, position), above);
    }
}
