using FddMimo.Channels;
using FddMimo.Feedback.Nr;
using FddMimo.Numerics;

namespace FddMimo.Simulation;

/// <summary>The ways in which a user with several antennas turns its channel H, antennas × ports at each frequency, into a row per layer.</summary>
internal static class Eigenchannels
{
    /// <summary>
    /// The rows √λ_l v_lᴴ of the mean of Hᴴ H over some frequencies, strongest first: what an NR handset aims to report for a subband.
    /// </summary>
    /// <param name="responses">Frequencies × ports, one for each antenna.</param>
    /// <param name="frequencies">The samples to average over.</param>
    /// <param name="layers">How many rows; no more than there are antennas.</param>
    public static ComplexMatrix Dominant(IReadOnlyList<ComplexMatrix> responses, IReadOnlyList<int> frequencies, int layers)
    {
        var rows = new ComplexMatrix(responses.Count * frequencies.Count, responses[0].Columns);
        for (int row = 0; row < rows.Rows; row++)
        {
            rows.Row(row).Assign(1 / Math.Sqrt(frequencies.Count), responses[row % responses.Count].Row(frequencies[row / responses.Count]));
        }

        return LeadingDirections.Of(rows, layers);
    }

    /// <summary>For each layer, subbands × ports: the rows of <see cref="Dominant"/> in every subband.</summary>
    public static ComplexMatrix[] PerSubband(UserChannel user, Subbands subbands, int layers)
    {
        ComplexMatrix[] responses = [.. user.Antennas.Select(antenna => antenna.Downlink)];
        ComplexMatrix[] result = [.. Enumerable.Range(0, layers).Select(_ => new ComplexMatrix(subbands.Count, user.Downlink.Columns))];
        foreach (IGrouping<int, int> subband in Enumerable.Range(0, user.Downlink.Rows).GroupBy(subbands.Of))
        {
            ComplexMatrix rows = Dominant(responses, [.. subband], layers);
            for (int layer = 0; layer < layers; layer++)
            {
                result[layer].Row(subband.Key).CopyFrom(rows.Row(layer));
            }
        }

        return result;
    }

    /// <summary>
    /// Exact CSI for each layer, frequencies × ports. For each group of samples that share a precoder, the user receives along the
    /// orthonormal U(f) nearest to H(f) V, with V the group's dominant eigenvectors. For a group of one these rows are the SVD's.
    /// </summary>
    public static ComplexMatrix[] Exact(UserChannel user, int layers, int groupSize)
    {
        ComplexMatrix[] responses = [.. user.Antennas.Select(antenna => antenna.Downlink)];
        ComplexMatrix[] result = [.. Enumerable.Range(0, layers).Select(_ => new ComplexMatrix(user.Downlink.Rows, user.Downlink.Columns))];
        foreach (int[] group in Enumerable.Range(0, user.Downlink.Rows).Chunk(groupSize))
        {
            foreach ((int f, ComplexMatrix receiver) in group.Zip(Receivers(responses, group, layers)))
            {
                ComplexMatrix rows = Gemm.Product(receiver, ChannelAt(responses, f));
                for (int layer = 0; layer < layers; layer++)
                {
                    result[layer].Row(f).CopyFrom(rows.Row(layer));
                }
            }
        }

        return result;
    }

    /// <summary>For each sample of a group, layers × antennas: the receiver U(f)ᴴ of <see cref="Exact"/>.</summary>
    public static ComplexMatrix[] Receivers(IReadOnlyList<ComplexMatrix> responses, int[] group, int layers)
    {
        ComplexMatrix directions = Dominant(responses, group, layers);
        return [.. group.Select(f => NearestOrthonormal(RowProducts.Cross(directions, ChannelAt(responses, f)).Conjugate()))];
    }

    /// <summary>Antennas × antennas: the combiners uᴴ that gather most energy over the whole band, as rows, strongest first.</summary>
    public static ComplexMatrix WidebandCombiners(UserChannel user)
    {
        var covariance = new ComplexMatrix(user.AntennaCount, user.AntennaCount);
        for (int a = 0; a < covariance.Rows; a++)
        {
            for (int b = 0; b < covariance.Columns; b++)
            {
                for (int f = 0; f < user.Downlink.Rows; f++)
                {
                    covariance[a, b] += user.Antenna(a).Downlink.Row(f).DotConjugate(user.Antenna(b).Downlink.Row(f));
                }
            }
        }

        return new RowSvd(covariance).Rotation;
    }

    /// <summary>One layer as a user with one antenna, which receives with a row of combiners and sounds the uplink with the same weights.</summary>
    public static UserChannel Combined(UserChannel user, ComplexMatrix combiners, int layer)
    {
        ComplexMatrix Sum(Func<UserChannel, ComplexMatrix> band) => MatrixSums.Of([.. user.Antennas.Select(band)], antenna => combiners[layer, antenna]);
        UserChannel combined = user.HasUplink
            ? UserChannel.Deferred(() => Sum(antenna => antenna.Uplink), () => Sum(antenna => antenna.Downlink))
            : UserChannel.DownlinkOnly(Sum(antenna => antenna.Downlink));
        return UserChannel.Of([combined], user.Interference, null);
    }

    /// <summary>H at one frequency, antennas × ports.</summary>
    private static ComplexMatrix ChannelAt(IReadOnlyList<ComplexMatrix> responses, int frequency)
    {
        var channel = new ComplexMatrix(responses.Count, responses[0].Columns);
        for (int antenna = 0; antenna < responses.Count; antenna++)
        {
            channel.Row(antenna).CopyFrom(responses[antenna].Row(frequency));
        }

        return channel;
    }

    /// <summary>The polar factor of a matrix with fewer rows than columns: Qᴴ times the unit rows of Q A.</summary>
    private static ComplexMatrix NearestOrthonormal(ComplexMatrix rows)
    {
        var svd = new RowSvd(rows);
        for (int row = 0; row < rows.Rows; row++)
        {
            svd.Rows.Row(row).Scale(svd.Values[row] > 1e-12 * svd.Values[0] ? 1 / svd.Values[row] : 0);
        }

        return Gemm.AdjointProduct(svd.Rotation, svd.Rows);
    }
}
