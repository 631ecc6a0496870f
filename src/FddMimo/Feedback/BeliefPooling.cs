using FddMimo.Numerics;

namespace FddMimo.Feedback;

/// <summary>One belief for several frequencies that have to share a precoder.</summary>
internal static class BeliefPooling
{
    /// <summary>Keeps the average of ĥ ĥᴴ + Φ. The means' dominant direction becomes the mean, and the rest of them counts as error.</summary>
    public static Belief Pool(IReadOnlyList<Belief> beliefs, int first, int count)
    {
        if (count == 1)
        {
            return beliefs[first];
        }

        Belief[] group = [.. beliefs.Skip(first).Take(count)];
        ComplexMatrix means = new RowSvd(Averaged([.. group.Select(belief => belief.MeanRow)])).Rows, mean = new(1, group[0].Ports);
        if (means.Rows > 0)
        {
            mean.Row(0).CopyFrom(means.Row(0));
            means.Row(0).Clear();
        }

        ComplexMatrix errors = group.All(belief => belief.Errors == group[0].Errors) ? group[0].Errors : Averaged([.. group.Select(belief => belief.Errors)]);
        return new Belief(mean, Semidefinite.Compress(Semidefinite.Stack(means, errors)));
    }

    private static ComplexMatrix Averaged(ComplexMatrix[] parts)
    {
        ComplexMatrix rows = Semidefinite.Stack(parts);
        rows.Scale(1 / Math.Sqrt(parts.Length));
        return Semidefinite.Compress(rows);
    }
}
