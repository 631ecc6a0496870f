using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Feedback;

/// <summary>
/// What the base station knows of one user's downlink at one frequency: a mean ĥ, and an error covariance
/// Φ = Σ e eᴴ kept as its vectors e. Every feedback scheme produces beliefs and every precoder consumes them.
/// </summary>
public sealed class Belief
{
    private readonly Func<ComplexMatrix>? _makeErrors;

    /// <summary>Creates a belief from copies of its parts.</summary>
    /// <param name="mean">ĥ, one value per port.</param>
    /// <param name="errorVectors">One vector e per row; null when the mean is taken as true.</param>
    public Belief(ReadOnlySpan<Complex> mean, ComplexMatrix? errorVectors = null)
        : this(new ComplexMatrix(1, mean.Length), new ComplexMatrix(0, mean.Length)) => Update(mean, errorVectors);

    /// <summary>Creates a belief that shares the given matrices, as the frequencies of one report share their error vectors.</summary>
    /// <param name="mean">1 × ports.</param>
    /// <param name="errors">One vector e per row.</param>
    internal Belief(ComplexMatrix mean, ComplexMatrix errors) => (MeanRow, Errors) = (mean, errors);

    /// <summary>Creates a belief whose second moment has a shorter form than the mean with the error vectors.</summary>
    /// <param name="mean">1 × ports.</param>
    /// <param name="moment">Rows u with Σ u uᴴ = ĥ ĥᴴ + Φ, which is all that precoders read.</param>
    /// <param name="makeErrors">Gives the vectors e, should they be asked for.</param>
    internal Belief(ComplexMatrix mean, ComplexMatrix moment, Func<ComplexMatrix> makeErrors) => (MeanRow, Moment, _makeErrors) = (mean, moment, makeErrors);

    /// <summary>The number of antenna ports.</summary>
    public int Ports => MeanRow.Columns;

    internal ComplexMatrix MeanRow { get; private set; }

    internal ComplexMatrix Errors
    {
        get => field ??= _makeErrors!();
        private set;
    }

    internal ComplexMatrix? Moment { get; private set; }

    /// <summary>The number of rows u with Σ u uᴴ = ĥ ĥᴴ + Φ.</summary>
    internal int MomentRank => Moment?.Rows ?? (1 + Errors.Rows);

    private bool OwnsParts { get; set; }

    /// <summary>A copy of ĥ.</summary>
    public Complex[] Mean() => MeanRow.Row(0).ToArray();

    /// <summary>A copy of the vectors e, one per row, with Φ = Σ e eᴴ.</summary>
    public ComplexMatrix ErrorVectors() => Errors.Clone();

    /// <summary>Replaces the belief for the next slot. Repeated calls with the same shapes allocate nothing.</summary>
    /// <param name="mean">ĥ, one value per port.</param>
    /// <param name="errorVectors">One vector e per row; null when the mean is taken as true.</param>
    public void Update(ReadOnlySpan<Complex> mean, ComplexMatrix? errorVectors = null)
    {
        if (mean.Length != Ports || (errorVectors is not null && errorVectors.Columns != Ports))
        {
            throw new ArgumentException($"The mean and each error vector must have {Ports} values, one per port.");
        }

        if (!OwnsParts)
        {
            (MeanRow, Errors, Moment, OwnsParts) = (new ComplexMatrix(1, Ports), new ComplexMatrix(), null, true);
        }

        MeanRow.Row(0).CopyFrom(mean);
        _ = errorVectors is null ? Errors.Reset(0, Ports) : Errors.CopyFrom(errorVectors);
    }

    /// <summary>One belief per row of <paramref name="means"/> (frequencies × ports), all with the same error vectors, or none. Neither matrix may change afterwards.</summary>
    internal static Belief[] PerFrequency(ComplexMatrix means, ComplexMatrix? errors = null)
    {
        errors ??= new ComplexMatrix(0, means.Columns);
        if (means.Rows == 1)
        {
            return [new Belief(means, errors)];
        }

        var beliefs = new Belief[means.Rows];
        for (int f = 0; f < beliefs.Length; f++)
        {
            var mean = new ComplexMatrix(1, means.Columns);
            mean.Row(0).CopyFrom(means.Row(f));
            beliefs[f] = new Belief(mean, errors);
        }

        return beliefs;
    }

    internal ComplexSpan MomentRow(int index) => Moment is not null ? Moment.Row(index) : index == 0 ? MeanRow.Row(0) : Errors.Row(index - 1);
}
