using System.Numerics;
using FddMimo.Feedback;
using FddMimo.Numerics;
using FddMimo.Numerics.Batch;

namespace FddMimo.Precoding.Solver.Dense;

/// <summary>
/// The problem for beliefs of high rank: each served user's R = conj(ĥ ĥᴴ + Φ) as a matrix, antennas × antennas, scaled so
/// that the noise is 1. A beam f reaches that user with power fᴴ R f.
/// </summary>
internal sealed class DenseMoments
{
    private readonly List<ComplexMatrix> _ownMatrices = [];
    private readonly ComplexMatrix _sample = new();
    private ServedUser[] _served = [];
    private ComplexMatrix[] _errors = [];
    private double[] _scales = [];

    /// <summary>The matrices R, in the order of the served users.</summary>
    public HermitianBatch Matrices { get; } = HermitianBatch.Create();

    /// <summary>A first guess at each R's dominant eigenvector, one per column.</summary>
    public ComplexMatrix Guesses { get; } = new();

    /// <summary>The number of users served: those with an estimate and a positive weight.</summary>
    public int Users { get; private set; }

    /// <summary>The users that are still iterated on. They come first, and the others are silent.</summary>
    public int Live => Matrices.Count;

    public ReadOnlySpan<ServedUser> Served => _served.AsSpan(0, Users);

    public ref readonly ServedUser this[int user] => ref _served[user];

    /// <summary>Whether these beliefs are solved faster as matrices than as the rows of <see cref="Moments"/>.</summary>
    /// <remarks>An iteration takes about N³ / 6 products per user here, and 1.5 N² per row there.</remarks>
    public static bool Suits(ReadOnlySpan<Belief> beliefs, PrecoderOptions options)
    {
        long rows = 0;
        long users = 0;
        for (int index = 0; index < beliefs.Length; index++)
        {
            if ((options.Weights?[index] ?? 1) > 0)
            {
                rows += beliefs[index].MostRank;
                users++;
            }
        }

        return users > 0 && rows > beliefs[0].Ports && rows > users * Math.Max(Space.DirectionSteps, beliefs[0].Ports / 8);
    }

    /// <summary>Forms the matrices, with each antenna scaled by its gain if any are given.</summary>
    public void Load(ReadOnlySpan<Belief> beliefs, PrecoderOptions options, ReadOnlySpan<double> antennaGains)
    {
        Span<ServedUser> served = Buffers.Take(ref _served, beliefs.Length);
        Span<ComplexMatrix> errors = Buffers.Take(ref _errors, beliefs.Length);
        Span<double> scales = Buffers.Take(ref _scales, beliefs.Length);
        int samples = 0;
        Users = 0;
        for (int index = 0; index < beliefs.Length; index++)
        {
            Belief belief = beliefs[index];
            double weight = options.Weights?[index] ?? 1;
            if (weight == 0)
            {
                continue;
            }

            errors[Users] = belief.Covariance?.Matrix ?? OwnMatrix(Users, belief.Errors);
            var user = ServedUser.Of(index, weight, Trace(belief, errors[Users], antennaGains) / options.Noise);
            if (user.Snr > ServedUser.MinSnr)
            {
                scales[Users] = belief.CovarianceScale * user.TrueNoise / options.Noise;
                samples = Math.Max(samples, belief.Samples.Rows);
                served[Users++] = user;
            }
        }

        if (Users > 0)
        {
            Matrices.Load(errors[..Users], scales[..Users]);
            AddSamples(beliefs, samples, options.Noise);
            Matrices.ScaleBothSides(antennaGains);
        }

        errors.Clear();
    }

    /// <summary>Exchanges the places of two served users.</summary>
    public void Swap(int first, int second)
    {
        (_served[first], _served[second]) = (_served[second], _served[first]);
        Matrices.Swap(first, second);
        Guesses.SwapColumns(first, second);
    }

    private static double Trace(Belief belief, ComplexMatrix error, ReadOnlySpan<double> antennaGains)
    {
        double trace = 0;
        for (int antenna = 0; antenna < belief.Ports; antenna++)
        {
            double power = belief.CovarianceScale * error[antenna, antenna].Real;
            for (int sample = 0; sample < belief.Samples.Rows; sample++)
            {
                power += belief.Samples[sample, antenna].Energy();
            }

            trace += antennaGains.IsEmpty ? power : power * antennaGains[antenna] * antennaGains[antenna];
        }

        return trace;
    }

    /// <summary>Eᴴ E for a belief that shares no covariance, and may have been updated since the last solve.</summary>
    private ComplexMatrix OwnMatrix(int user, ComplexMatrix vectors)
    {
        while (_ownMatrices.Count <= user)
        {
            _ownMatrices.Add(new ComplexMatrix());
        }

        Gemm.MultiplyAdjoint(vectors, vectors, _ownMatrices[user].Shape(vectors.Columns, vectors.Columns));
        return _ownMatrices[user];
    }

    private void AddSamples(ReadOnlySpan<Belief> beliefs, int samples, double noise)
    {
        // The first sample comes last, and so is left for the guesses.
        for (int sample = samples - 1; sample >= 0; sample--)
        {
            _sample.ResetAligned(Matrices.Size, Users);
            for (int user = 0; user < Users; user++)
            {
                ComplexMatrix rows = beliefs[_served[user].Index].Samples;
                double scale = Math.Sqrt(_served[user].TrueNoise / noise);
                for (int antenna = 0; sample < rows.Rows && antenna < rows.Columns; antenna++)
                {
                    _sample[antenna, user] = scale * rows[sample, antenna];
                }
            }

            Matrices.AddOuterProducts(_sample);
        }

        // An arbitrary part gives a direction to a user without a mean, and one whose mean is a lesser eigenvector a way out.
        Guesses.Shape(Matrices.Size, Users).CopyFrom(_sample).Conjugate();
        Matrices.Normalize(Guesses);
        for (int antenna = 0; antenna < beliefs[0].Ports; antenna++)
        {
            Complex arbitrary = 1e-3 * HermitianBlock.Arbitrary(antenna);
            for (int user = 0; user < Users; user++)
            {
                Guesses[antenna, user] += arbitrary;
            }
        }

        Matrices.Normalize(Guesses);
    }
}
