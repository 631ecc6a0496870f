using FddMimo.Numerics;
using FddMimo.Simulation;

namespace FddMimo.Feedback.Tracking;

/// <summary>Turns the beliefs of a user's antennas, or of combiners of them, into those of the eigen-directions of the channel that they span.</summary>
/// <remarks>
/// With the means as the rows of Ĥ, the layers' means are U Ĥ, where U is the receiver that <see cref="Eigenchannels.Receivers"/>
/// gives. A phase on a row of Ĥ changes neither Ĥᴴ Ĥ nor U Ĥ, so the trackers need no common phase. Their errors are taken to be
/// independent, so layer l has Φ = Σ_a |U_la|² Φ_a.
/// </remarks>
internal static class LayerRotation
{
    /// <summary>For each layer, one belief per frequency.</summary>
    /// <param name="tracked">For each combiner, one belief per frequency. They share an error covariance.</param>
    /// <param name="groupSize">The number of samples that share a precoder.</param>
    /// <param name="layers">At most as many as there are combiners.</param>
    public static Belief[][] Of(IReadOnlyList<Belief>[] tracked, int groupSize, int layers)
    {
        ComplexMatrix[] means = [.. tracked.Select(beliefs => Semidefinite.Stack([.. beliefs.Select(belief => belief.MeanRow)]))];
        Belief[][] result = [.. Enumerable.Range(0, layers).Select(_ => new Belief[means[0].Rows])];
        foreach (int[] group in Enumerable.Range(0, means[0].Rows).Chunk(groupSize))
        {
            ComplexMatrix[] receivers = Eigenchannels.Receivers(means, group, layers);
            for (int layer = 0; layer < layers; layer++)
            {
                ErrorCovariance error = Error(tracked, Shares(receivers, layer));
                for (int i = 0; i < group.Length; i++)
                {
                    var mean = new ComplexMatrix(1, error.Ports);
                    for (int combiner = 0; combiner < means.Length; combiner++)
                    {
                        mean.Row(0).Add(receivers[i][layer, combiner], means[combiner].Row(group[i]));
                    }

                    result[layer][group[i]] = new Belief(mean, error);
                }
            }
        }

        return result;
    }

    /// <summary>The group's mean of |U_la|² for each combiner a. A layer of which nothing is known keeps its own combiner's error.</summary>
    private static double[] Shares(ComplexMatrix[] receivers, int layer)
    {
        double Share(int combiner) => receivers.Average(receiver => receiver[layer, combiner].Energy());
        double[] shares = [.. Enumerable.Range(0, receivers[0].Columns).Select(Share)];
        shares[layer] += Math.Max(0, 1 - shares.Sum());
        return shares;
    }

    private static ErrorCovariance Error(IReadOnlyList<Belief>[] tracked, double[] shares)
    {
        int ports = tracked[0][0].Ports;
        var sum = new ComplexMatrix(ports, ports);
        for (int combiner = 0; combiner < tracked.Length; combiner++)
        {
            Belief belief = tracked[combiner][0];
            sum.AddScaled(shares[combiner] * belief.CovarianceScale, belief.Covariance!.Matrix);
        }

        return ErrorCovariance.FromMatrix(sum);
    }
}
