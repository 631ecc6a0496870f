using System.Numerics;
using FddMimo.Feedback;
using FddMimo.Numerics;
using FddMimo.Precoding;

namespace CustomScheme;

/// <summary>Every antenna sends every stream at one amplitude, with the phase that undoes the user's believed channel.</summary>
internal sealed class EqualGainPrecoder : IPrecoder
{
    public PrecoderResult Solve(ReadOnlySpan<Belief> beliefs, PrecoderOptions options, PrecoderWorkspace workspace, ComplexMatrix precoder)
    {
        double amplitude = 1 / Math.Sqrt(precoder.Rows * precoder.Columns);
        var believed = new ComplexMatrix(beliefs.Length, precoder.Rows);
        for (int user = 0; user < beliefs.Length; user++)
        {
            Complex[] mean = beliefs[user].Mean();
            for (int antenna = 0; antenna < mean.Length; antenna++)
            {
                believed[user, antenna] = mean[antenna];
                precoder[antenna, user] = Complex.FromPolarCoordinates(amplitude, -mean[antenna].Phase);
            }
        }

        return new PrecoderResult(Objective: Rates.Achieved(believed, precoder, options.Noise).Sum(), Iterations: 0);
    }
}
