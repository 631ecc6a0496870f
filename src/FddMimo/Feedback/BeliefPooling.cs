using FddMimo.Numerics;

namespace FddMimo.Feedback;

/// <summary>One belief for several frequencies that have to share a precoder.</summary>
internal static class BeliefPooling
{
    /// <summary>Keeps every mean, as <see cref="Belief.Samples"/>, and the average of Φ. So it keeps the average of ĥ ĥᴴ + Φ.</summary>
    public static Belief Pool(IReadOnlyList<Belief> beliefs, int first, int count)
    {
        if (count == 1)
        {
            return beliefs[first];
        }

        var samples = new ComplexMatrix(count, beliefs[first].Ports);
        ErrorCovariance? shared = beliefs[first].Covariance;
        double scale = 0;
        for (int i = 0; i < count; i++)
        {
            Belief belief = beliefs[first + i];
            samples.Row(i).Assign(1 / Math.Sqrt(count), belief.MeanRow.Row(0));
            scale += belief.CovarianceScale;
            if (belief.Covariance != shared || belief.Samples.Rows > 1)
            {
                shared = null;
            }
        }

        return shared is not null
            ? new Belief(samples, shared, scale / count)
            : new Belief(samples, AverageError([.. beliefs.Skip(first).Take(count)]));
    }

    /// <summary>The samples' dominant direction, with the energy that they have along it: 1 × ports.</summary>
    public static ComplexMatrix Dominant(ComplexMatrix samples)
    {
        ComplexMatrix directions = Directions(samples);
        var dominant = new ComplexMatrix(1, samples.Columns);
        if (directions.Rows > 0)
        {
            dominant.Row(0).CopyFrom(directions.Row(0));
        }

        return dominant;
    }

    /// <summary>Rows that make up the samples' second moment together with <see cref="Dominant"/>.</summary>
    public static ComplexMatrix Remainder(ComplexMatrix samples)
    {
        ComplexMatrix directions = Directions(samples);
        if (directions.Rows > 0)
        {
            directions.Row(0).Clear();
        }

        return directions;
    }

    private static ComplexMatrix Directions(ComplexMatrix samples) => new RowSvd(Semidefinite.Compress(samples)).Rows;

    private static ErrorCovariance AverageError(Belief[] group)
    {
        if (!group.All(belief => belief.Samples.Rows == 1 && belief.Covariance is { IsDense: true }))
        {
            ComplexMatrix rows = Semidefinite.Stack([.. group.Select(belief => belief.Errors)]);
            rows.Scale(1 / Math.Sqrt(group.Length));
            return ErrorCovariance.FromVectors(Semidefinite.Compress(rows));
        }

        ComplexMatrix[] matrices = Array.ConvertAll(group, belief => belief.Covariance!.Matrix);
        return ErrorCovariance.FromMatrix(MatrixSums.Of(matrices, i => group[i].CovarianceScale / group.Length));
    }
}
