using System.Numerics;

namespace FddMimo.Feedback.Phase;

/// <summary>How one user's path phases become bits, and what those bits tell the base station.</summary>
internal interface IPhaseCode
{
    /// <summary>The bits of each phase, in the base station's order of paths.</summary>
    int[] Bits { get; }

    /// <summary>The downlink bits that tell the user this code.</summary>
    int ControlBits { get; }

    BitReport Encode(ReadOnlySpan<double> phasesRad);

    GainPosterior Decode(BitReport report);
}

/// <summary>What is known of the paths' complex gains.</summary>
/// <param name="Mean">Their means.</param>
/// <param name="Variances">The variance of each; their errors are uncorrelated.</param>
internal sealed record GainPosterior(Complex[] Mean, double[] Variances);
