using System.Globalization;
using FddMimo.Numerics;

namespace FddMimo.Simulation;

/// <summary>Running statistics of drops, added in the order of their indices. Its size does not grow with them.</summary>
internal sealed class Summary
{
    /// <summary>The width, in bit/s/Hz, of the bins that user rates are counted in.</summary>
    public const double RateBin = 0.1;

    /// <summary>An interval from fewer drops is too uncertain to stop on.</summary>
    public const int LeastDropsForPrecision = 30;

    /// <summary>Below this share of the downlink's energy, uplink paths say too little about it.</summary>
    private const double LeastCapturedEnergy = 0.5;

    private readonly Row[] _rows;
    private readonly RunningMean[] _differences;
    private readonly int _schemes, _cap;
    private readonly double? _precision;
    private readonly double[]? _weights;
    private int _next;

    public Summary(Simulator simulator)
    {
        (Simulator, _schemes) = (simulator, simulator.Schemes.Count);
        (_cap, _precision, _weights) = (simulator.Scenario.Drops, simulator.Scenario.Precision, simulator.Scenario.Weights);
        _rows = [.. Enumerable.Range(0, simulator.Grid.Count * _schemes).Select(_ => new Row())];
        _differences = new RunningMean[_rows.Length * _schemes];
    }

    public Simulator Simulator { get; }

    public int Drops { get; private set; }

    /// <summary>Whether the scenario asks for no more drops. This depends only on the drops added, never on timing.</summary>
    public bool IsComplete => Drops >= _cap || (Drops == _next && IsPrecise);

    private bool IsPrecise =>
        _precision is double fraction && Drops >= LeastDropsForPrecision && Array.TrueForAll(_rows, row => row.Rate.Ci95 <= fraction * row.Rate.Mean);

    public void Add(DropResult drop)
    {
        if (drop.Index < _next)
        {
            throw new InvalidOperationException("Drops must be added in order, each once.");
        }

        (Drops, _next) = (Drops + 1, drop.Index + 1);
        for (int i = 0; i < _rows.Length; i++)
        {
            _rows[i].Add(drop.Outcomes[i], _weights);
            for (int other = 0, first = i - (i % _schemes); other < _schemes; other++)
            {
                _differences[(i * _schemes) + other].Add(drop.Outcomes[i].SumRate - drop.Outcomes[first + other].SumRate);
            }
        }
    }

    /// <summary>One scheme's sum rate less another's, drop by drop.</summary>
    public RunningMean Difference(int point, int scheme, int other) => _differences[(((point * _schemes) + scheme) * _schemes) + other];

    /// <summary>How many user rates fell in each bin.</summary>
    public IReadOnlyList<long> RateHistogram(int point, int scheme) => _rows[(point * _schemes) + scheme].Histogram;

    public SimulationResult Result()
    {
        List<string> warnings = [.. Simulator.Warnings];
        double captured = _rows.Where(row => row.Captured.Count > 0).Select(row => row.Captured.Mean).DefaultIfEmpty(1).Min();
        if (captured < LeastCapturedEnergy)
        {
            warnings.Add(string.Create(
                CultureInfo.InvariantCulture,
                $"the uplink components capture only {100 * captured:0} % of the downlink energy: the bands share little geometry, the uplink pilots are too weak or paths is too low, so schemes built on them score poorly"));
        }

        if (_precision is not null && Drops >= _cap && !IsPrecise)
        {
            warnings.Add($"the precision asked for was not reached in {Drops} drops (it is first tested at {LeastDropsForPrecision}); raise drops to go on");
        }

        return new SimulationResult([.. _rows.Select((row, i) => row.Result(Simulator.Grid[i / _schemes], Simulator.Schemes[i % _schemes]))], warnings);
    }

    private sealed class Row
    {
        private RunningMean _rate, _captured, _weighted, _feedback, _control, _pilots, _nmse, _sgcs, _iterations;
        private int _undefined;

        public RunningMean Rate => _rate;

        public RunningMean Captured => _captured;

        public List<long> Histogram { get; } = [];

        public void Add(Outcome outcome, double[]? weights)
        {
            _rate.Add(outcome.SumRate);
            _weighted.Add(weights?.Select((weight, user) => weight * outcome.UserRates[user]).Sum() ?? outcome.SumRate);
            _feedback.Add(outcome.Csi.FeedbackBits);
            _control.Add(outcome.Csi.ControlBits);
            _pilots.Add(outcome.Csi.PilotSymbols);
            _nmse.Add(outcome.Csi.Nmse);
            _sgcs.Add(outcome.Csi.Sgcs);
            _iterations.Add(outcome.Iterations);
            _undefined += outcome.IsUndefined ? 1 : 0;
            if (!double.IsNaN(outcome.Csi.CapturedEnergy))
            {
                _captured.Add(outcome.Csi.CapturedEnergy);
            }

            foreach (float rate in outcome.UserRates)
            {
                int bin = (int)(rate / RateBin);
                while (Histogram.Count <= bin)
                {
                    Histogram.Add(0);
                }

                Histogram[bin]++;
            }
        }

        public ResultRow Result(GridPoint point, Scheme scheme)
        {
            bool defined = _undefined < _rate.Count;
            return new ResultRow(point, scheme.Name)
            {
                Drops = _rate.Count,
                SumRate = defined ? _rate.Mean : double.NaN,
                SumRateCi95 = defined ? _rate.Ci95 : double.NaN,
                WeightedSumRate = defined ? _weighted.Mean : double.NaN,
                FeedbackBits = _feedback.Mean,
                ControlBits = _control.Mean,
                PilotSymbols = _pilots.Mean,
                NmseDb = Scalars.PowerToDb(Math.Max(_nmse.Mean, ResultRow.LeastNmse)),
                Sgcs = _sgcs.Mean,
                Iterations = _iterations.Mean,
                Status = !defined ? "undefined: no user has a channel estimate"
                    : _undefined > 0 ? $"no user has a channel estimate in {_undefined} drops; those count as rate 0"
                    : "ok",
            };
        }
    }
}
