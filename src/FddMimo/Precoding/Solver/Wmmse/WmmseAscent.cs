using FddMimo.Feedback;
using FddMimo.Numerics;

namespace FddMimo.Precoding.Solver.Wmmse;

/// <summary>
/// Weighted sum-rate WMMSE, taking the means as true. Each of the S frequency samples that share the precoder has its own
/// receiver, so on perfect CSI the objective is the achieved rate itself. No iteration lowers it.
/// </summary>
/// <remarks>
/// At high SINR the WMMSE update moves power between users, and a beam's gain between its samples, by only about 1 / SINR.
/// A <see cref="PowerAllocation"/> after each update cures the first, and leaving a user's own term out of M the second.
/// The fixed points remain those of WMMSE. At one of them it tries to switch a user off or on, and goes on if that gains.
/// </remarks>
internal sealed class WmmseAscent : IAscent
{
    private const int StartSteps = 3;

    private readonly WmmseState _state;
    private readonly WmmseUpdate _update;
    private readonly SwitchTrials _switches;

    public WmmseAscent(RowProblem problem)
    {
        _state = new WmmseState(problem);
        _update = new WmmseUpdate(_state);
        _switches = new SwitchTrials(_state, _update);
    }

    private RowProblem Problem => _state.Problem;

    private Moments Moments => Problem.Moments;

    public bool TryLoad(ReadOnlySpan<Belief> beliefs, PrecoderOptions options, ReadOnlySpan<double> antennaGains = default) =>
        _state.TryLoad(beliefs, options, antennaGains);

    public void Start(ComplexMatrix? previous)
    {
        Iterate start = Problem.Current;
        if (previous is null || !start.TryImport(previous))
        {
            StartByLeakage();
            start.TrySetEqualPowers();
            start.SilenceTwins();
        }

        _state.Begin();
    }

    public bool Step(PrecoderOptions options)
    {
        double previous = _state.Allocation.Objective;
        if (TryTurn())
        {
            _state.Accept();
        }

        bool settled = _state.Allocation.Objective == previous || options.HasConverged(_state.Allocation.Objective, previous);
        if (settled && _switches.TryOne())
        {
            _state.Accept();
        }

        return options.HasConverged(_state.Allocation.Objective, previous);
    }

    public double ObjectiveAt(double power) => _state.ObjectiveAt(power);

    public void Export(ComplexMatrix precoder)
    {
        Problem.Current.TrySetPowers(_state.Allocation.Powers);
        Problem.Current.Export(precoder);
    }

    private bool TryTurn() => _update.TrySetPrices()
        && ((_state.HasSeveralSamples && _update.TryTurnWithoutOwn(_state.Allocation.Powers)) || _update.TryUpdate());

    /// <summary>Each beam near its best ratio of signal to leakage and noise, by the power method. For one sample that is RZF.</summary>
    private void StartByLeakage()
    {
        Iterate start = Problem.Current;
        ComplexMatrix weights = _state.Weights();
        for (int user = 0; user < Moments.Users; user++)
        {
            weights[user, Moments[user].First] = 1 / Math.Sqrt(Moments[user].Snr);
        }

        Span<double> prices = _state.Shares();
        prices.Fill(1);
        if (!Problem.Space.TrySetPrices(prices, prices.Length))
        {
            Problem.Space.Combine(weights, start.Beams);
            return;
        }

        Problem.Space.SolveCombined(weights, start.Beams);
        for (int step = 0; _state.HasSeveralSamples && step < StartSteps; step++)
        {
            start.Measure();
            for (int user = 0; user < Moments.Users; user++)
            {
                ComplexSpan gains = start.Gains.Row(user).Slice(Moments[user].First, Moments[user].Rank);
                double energy = gains.Energy();
                weights.Row(user).Slice(Moments[user].First, gains.Length).Assign(energy > 0 ? 1 / Math.Sqrt(energy) : 0, gains);
            }

            Problem.Space.Combine(weights, start.Beams);
            Problem.Space.SolveWithoutOwn(start.Beams);
        }
    }
}
