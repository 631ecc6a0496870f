using FddMimo.Feedback;
using FddMimo.Numerics;

namespace FddMimo.Precoding;

/// <summary>Chooses F for y = H F s from what the base station believes of each row of H. One instance serves all threads.</summary>
public interface IPrecoder
{
    /// <summary>Computes the precoder for one frequency.</summary>
    /// <param name="beliefs">One per user.</param>
    /// <param name="options">The noise level, the stopping rule and the constraints.</param>
    /// <param name="workspace">Memory to reuse; each thread needs its own.</param>
    /// <param name="precoder">Antennas × users. Receives F, with ‖F‖ = 1 unless a per-antenna limit holds it lower.</param>
    PrecoderResult Solve(ReadOnlySpan<Belief> beliefs, PrecoderOptions options, PrecoderWorkspace workspace, ComplexMatrix precoder);
}
