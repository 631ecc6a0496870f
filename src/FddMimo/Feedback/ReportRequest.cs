using FddMimo.Numerics;

namespace FddMimo.Feedback;

/// <summary>What a tracker asks of its user for one report. Only bits come back.</summary>
/// <param name="pilots">What the base station transmits for the user to measure.</param>
/// <param name="encode">The user's side: from the received pilots, shaped as <see cref="DownlinkPilots"/> says, to a report.</param>
public sealed class ReportRequest(DownlinkPilots pilots, Func<ComplexMatrix, BitReport> encode)
{
    /// <summary>What the base station transmits for the user to measure.</summary>
    public DownlinkPilots Pilots => pilots;

    /// <summary>Downlink bits that tell this user how to report.</summary>
    public int ControlBits { get; init; }

    /// <summary>
    /// True if beliefs are meant only up to a common phase, which affects no rate. NMSE is then taken after the best rotation.
    /// </summary>
    public bool IgnoresCommonPhase { get; init; }

    /// <summary>The user's side. It runs once for every request, whether or not the report then arrives.</summary>
    public BitReport Encode(ComplexMatrix received) => encode(received);
}
