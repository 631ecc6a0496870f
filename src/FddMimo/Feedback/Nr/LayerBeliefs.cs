using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Nr;

/// <summary>
/// The beliefs of one layer of a user with several antennas. With E the layer's energy per frequency and s its SGCS, the mean has the
/// energy s E, and the error covariance is weight · (1 - s) E C + margin · σ² I.
/// </summary>
/// <remarks>
/// The constants gave the best rates in the preset dense-urban, on the drops of seed 102. The weight is far below that for one antenna,
/// because the user's receiver rejects much of the interference that an error lets through. The margin acts as added noise: it keeps
/// the precoder from spreading its power over more layers than the reports can separate.
/// </remarks>
internal static class LayerBeliefs
{
    private const double ErrorWeight = 0.5;

    // For the first and the second layer.
    private static readonly double[] Margins = [0.4, 0.9];

    /// <summary>One belief per frequency.</summary>
    /// <param name="link">For σ².</param>
    /// <param name="layer">0 or 1.</param>
    /// <param name="direction">Frequencies × ports: the reported channel, in any unit. It is scaled in place.</param>
    /// <param name="energy">The layer's, summed over the band.</param>
    /// <param name="similarity">s, at the time of use.</param>
    /// <param name="shape">C: ports × ports with a trace of 1.</param>
    public static Belief[] Of(RadioLink link, int layer, ComplexMatrix direction, double energy, double similarity, ComplexMatrix shape)
    {
        if (!(energy > 0 && direction.Energy() > 0))
        {
            return Belief.PerFrequency(new ComplexMatrix(direction.Rows, direction.Columns));
        }

        direction.Scale(Math.Sqrt(similarity * energy / direction.Energy()));
        ComplexMatrix errors = shape.Times(ErrorWeight * (1 - similarity) * energy / direction.Rows);
        for (int port = 0; port < errors.Rows; port++)
        {
            errors[port, port] += Margins[layer] * link.DownlinkNoise;
        }

        return Belief.PerFrequency(direction, ErrorCovariance.FromMatrix(errors));
    }
}
