using FddMimo.Feedback;
using FddMimo.Numerics;
using FddMimo.Numerics.Batch;

namespace FddMimo.Precoding.Solver.Dense;

/// <summary>
/// The robust precoder on <see cref="DenseMoments"/>. An iteration turns each beam by f_i ← M_i⁻¹ R_i f_i, where
/// M_i = Σ_{k≠i} π_k R_k + Σ π I holds the prices π of interference, and then shares out the power. None lowers the objective.
/// </summary>
internal sealed class DenseAscent : IAscent
{
    private const int PowerRounds = 6;
    private const int MostHalvings = 3;
    private const int LoneBeamSteps = 8;

    // A silent user whose beam would earn this share of its cost is still iterated on.
    private const double LeastMerit = 0.9;

    // In bit/s/Hz. The objective counts interference at its mean, which underrates sharing, and a fading signal at its mean,
    // which overrates a lone user. For the beliefs of angle-delay on CDL and UMa channels the two come to 0.3 to 1.1.
    private const double LoneUserMargin = 0.5;

    private readonly DenseMoments _moments = new();
    private readonly ComplexMatrix _spare = new();
    private DenseIterate _now;
    private DenseIterate _trial;
    private double[] _shares = [];
    private double[] _merits = [];

    public DenseAscent()
    {
        _now = new DenseIterate(_moments);
        _trial = new DenseIterate(_moments);
    }

    private HermitianBatch Matrices => _moments.Matrices;

    private int Live => _moments.Live;

    public bool TryLoad(ReadOnlySpan<Belief> beliefs, PrecoderOptions options, ReadOnlySpan<double> antennaGains = default)
    {
        _moments.Load(beliefs, options, antennaGains);
        _now.Beams.ResetAligned(Matrices.Size, _moments.Users);
        _trial.Beams.ResetAligned(Matrices.Size, _moments.Users);
        return _moments.Users > 0;
    }

    /// <remarks>The cold start turns each beam away from all the other users, and shares out the power from equal parts.</remarks>
    public void Start(ComplexMatrix? previous)
    {
        if (previous is not null && _now.TryImport(previous, Buffers.Take(ref _shares, Live)))
        {
            return;
        }

        Span<double> prices = Buffers.Take(ref _merits, ComplexMatrix.Padded(Live));
        prices.Clear();
        double powerPrice = 0;
        for (int user = 0; user < Live; user++)
        {
            // Halfway, in dB, between the prices when noise limits every user and when interference does.
            prices[user] = _moments[user].Weight / Math.Sqrt(1 + _moments[user].Snr);
            powerPrice += prices[user];
        }

        Turn(_moments.Guesses, prices, powerPrice, _now.Beams);
        Span<double> shares = Buffers.Take(ref _shares, Live);
        shares.Fill(1);
        _now.Measure();
        Twins.Silence(_now.Allocation.Gains, _now.Allocation.Stride, _moments.Served, shares);
        _now.Allocation.Start(shares);
        _now.Allocation.Improve(PowerRounds);
        SetSilentUsersAside();
    }

    /// <remarks>
    /// The tolerance is a share of the objective itself. With errors this large, the iterations that would settle its last
    /// thousandth of a bit do not raise the true rate.
    /// </remarks>
    public bool Step(PrecoderOptions options)
    {
        double previous = _now.Objective;
        Ascend();
        bool settled = _now.Objective - previous < options.Tolerance * previous;
        if ((settled || _now.Objective == previous) && TryOneUser())
        {
            return false;
        }

        if (!settled)
        {
            SetSilentUsersAside();
        }

        return settled;
    }

    public double ObjectiveAt(double power) => _now.ObjectiveAt(power);

    public void Export(ComplexMatrix precoder) => _now.Export(precoder);

    /// <summary>Turns the beams and shares out the power. If that lowers the objective, the beams turn half as far.</summary>
    private void Ascend()
    {
        Span<double> prices = _now.Allocation.Prices(out double powerPrice);
        Turn(_now.Beams, prices, powerPrice, _trial.Beams);
        for (int halvings = 0; halvings <= MostHalvings; halvings++)
        {
            _trial.Measure();
            _trial.Allocation.Start(_now.Allocation.Powers);
            _trial.Allocation.Improve(PowerRounds);
            if (_trial.Objective >= _now.Objective)
            {
                Accept();
                return;
            }

            _trial.Beams.AddScaled(1, _now.Beams);
            Matrices.Normalize(_trial.Beams);
        }
    }

    /// <summary>turned_i = M_i⁻¹ R_i f_i at unit length: one step of the power method towards the best direction.</summary>
    private void Turn(ComplexMatrix beams, Span<double> prices, double powerPrice, ComplexMatrix turned)
    {
        foreach (ref double price in prices)
        {
            price = powerPrice > 0 ? price / powerPrice : 0;
        }

        Matrices.Multiply(beams, turned);
        Matrices.SolveWithoutOwn(prices, turned);
        Matrices.Normalize(turned);
    }

    private void Accept() => (_now, _trial) = (_trial, _now);

    /// <summary>Stops iterating on silent users, 8 at a time as the kernels work. Those nearest to being served again stay.</summary>
    private void SetSilentUsersAside()
    {
        if (Live <= ComplexMatrix.Lanes)
        {
            return;
        }

        Span<double> shares = Buffers.Take(ref _shares, Live);
        Span<double> merits = Buffers.Take(ref _merits, Live);
        _now.Allocation.Powers.CopyTo(shares);
        _now.Allocation.Merits(merits);
        int wanted = 0;
        for (int user = 0; user < Live; user++)
        {
            merits[user] = shares[user] > 0 ? double.PositiveInfinity : merits[user];
            wanted += merits[user] > LeastMerit ? 1 : 0;
        }

        int kept = ComplexMatrix.Padded(Math.Max(1, wanted));
        if (kept >= Live)
        {
            return;
        }

        for (int user = kept; user < Live; user++)
        {
            int least = 0;
            for (int other = 1; other < kept; other++)
            {
                least = merits[other] < merits[least] ? other : least;
            }

            if (merits[user] > merits[least])
            {
                _moments.Swap(user, least);
                _now.Beams.SwapColumns(user, least);
                merits[least] = merits[user];
                shares[least] = shares[user];
            }
        }

        Matrices.Count = kept;
        _now.Measure();
        _now.Allocation.Start(shares);
    }

    /// <summary>Puts all power on the dominant eigenvector of the best user, if that is clearly better than sharing.</summary>
    private bool TryOneUser()
    {
        // The trace bounds the eigenvalue, and usually settles the matter.
        bool any = false;
        for (int user = 0; user < _moments.Users; user++)
        {
            any |= Alone(user, _moments[user].Snr) > _now.Objective;
        }

        if (!any)
        {
            return false;
        }

        int live = Live;
        Matrices.Count = _moments.Users;
        _trial.Beams.CopyFrom(_moments.Guesses);
        for (int step = 0; step < LoneBeamSteps; step += 2)
        {
            Matrices.Multiply(_trial.Beams, _spare.Shape(_now.Beams.Rows, _now.Beams.Columns));
            Matrices.Normalize(_spare);
            Matrices.Multiply(_spare, _trial.Beams);
            Matrices.Normalize(_trial.Beams);
        }

        _trial.Measure();
        double best = _now.Objective;
        int chosen = -1;
        for (int user = 0; user < Live; user++)
        {
            double alone = Alone(user, _trial.Allocation.Gains[(user * _trial.Allocation.Stride) + user]);
            if (alone > best)
            {
                best = alone;
                chosen = user;
            }
        }

        if (chosen < 0)
        {
            Matrices.Count = live;
            return false;
        }

        Span<double> shares = Buffers.Take(ref _shares, Live);
        shares.Clear();
        shares[chosen] = 1;
        _trial.Allocation.Start(shares);
        Accept();
        return true;
    }

    private double Alone(int user, double snr) => _moments[user].Weight * (Math.Log2(1 + snr) - LoneUserMargin);
}
