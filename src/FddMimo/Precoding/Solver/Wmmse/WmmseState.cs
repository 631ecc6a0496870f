using FddMimo.Feedback;
using FddMimo.Numerics;

namespace FddMimo.Precoding.Solver.Wmmse;

/// <summary>
/// WMMSE's present precoder and its trial, rated with a receiver for each frequency sample. The problem's iterates hold the
/// directions, at any length, and a <see cref="PowerAllocation"/> for each holds the powers.
/// </summary>
internal sealed class WmmseState(RowProblem problem)
{
    private const int PowerRounds = 1;

    private readonly ComplexMatrix _weights = new();
    private PowerAllocation _trialPowers = new();
    private double[] _shares = [];
    private int[] _samples = [];

    public RowProblem Problem => problem;

    /// <summary>Of the current iterate.</summary>
    public PowerAllocation Allocation { get; private set; } = new();

    public bool HasSeveralSamples => Moments.Rows.Rows > Moments.Users;

    private Moments Moments => problem.Moments;

    public bool TryLoad(ReadOnlySpan<Belief> beliefs, PrecoderOptions options, ReadOnlySpan<double> antennaGains)
    {
        if (!problem.TryLoad(beliefs, options, Knowledge.Samples, antennaGains: antennaGains))
        {
            return false;
        }

        Span<int> samples = Buffers.Take(ref _samples, Moments.Users);
        for (int user = 0; user < samples.Length; user++)
        {
            samples[user] = beliefs[Moments[user].Index].Samples.Rows;
        }

        return true;
    }

    /// <summary>S, the frequency samples that a user's belief stands for.</summary>
    public int Samples(int user) => _samples[user];

    /// <summary>Scratch: a stale value for each user, valid until the next call.</summary>
    public Span<double> Shares() => Buffers.Take(ref _shares, Moments.Users);

    /// <summary>Scratch: zeros of users × rows, valid until the next call.</summary>
    public ComplexMatrix Weights() => _weights.ResetAligned(Moments.Users, Moments.Rows.Rows);

    /// <summary>Takes the powers that the current iterate's measured beams have.</summary>
    public void Begin()
    {
        WriteGains(problem.Current, Allocation);
        Allocation.Start(problem.Current.Norms);
    }

    public double ObjectiveAt(double power)
    {
        double sum = 0;
        for (int user = 0; user < Moments.Users; user++)
        {
            sum += WeightedRate(user, power);
        }

        return sum;
    }

    public double WeightedRate(int user, double power)
    {
        ServedUser served = Moments[user];
        double sum = 0;
        for (int row = served.First; row < served.First + served.Rank; row++)
        {
            sum += served.WeightedRate(power * Allocation.Signal(user, row), power * Allocation.Interference(row));
        }

        return sum / _samples[user];
    }

    /// <summary>Shares out the power among the trial's beams, from the given shares.</summary>
    /// <returns>False if that ends below the current objective.</returns>
    public bool TryAllocate(ReadOnlySpan<double> shares)
    {
        WriteGains(problem.Trial, _trialPowers);
        _trialPowers.Start(shares);
        _trialPowers.Improve(PowerRounds);
        return _trialPowers.Objective >= Allocation.Objective;
    }

    public void Accept()
    {
        problem.Accept();
        (Allocation, _trialPowers) = (_trialPowers, Allocation);
    }

    private void WriteGains(Iterate measured, PowerAllocation powers)
    {
        powers.Shape(Moments.Users, Moments.Rows.Rows);
        powers.Gains.Clear();
        for (int beam = 0; beam < Moments.Users; beam++)
        {
            powers.Describe(beam, Moments[beam].Rank, Moments[beam].Weight / _samples[beam]);
            Span<double> received = powers.Gains.Slice(beam * powers.Stride, powers.Stride);
            ReadOnlySpan<double> re = measured.Gains.Row(beam).Re;
            ReadOnlySpan<double> im = measured.Gains.Row(beam).Im;
            double perPower = measured.Norms[beam] > 1e-300 ? 1 / measured.Norms[beam] : 0;
            for (int user = 0; user < Moments.Users; user++)
            {
                double scale = _samples[user] * perPower;
                for (int row = Moments[user].First, end = row + Moments[user].Rank; row < end; row++)
                {
                    received[row] = scale * ((re[row] * re[row]) + (im[row] * im[row]));
                }
            }
        }
    }
}
