using FddMimo.Simulation;

namespace FddMimo.Reports.Paper;

/// <summary>Runs variations of the baseline cell with one seed and number of drops.</summary>
internal sealed class Experiment(Scenario common, CancellationToken cancellation)
{
    private readonly Dictionary<(string Key, string Values), Reading[]> _perfectRates = [];

    public long Seed => common.Seed;

    public int Drops => common.Drops;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Sweeps the first setting, with the others fixed.</summary>
    public Sweep Run(string schemes, (string Key, string Values) axis, params (string Key, string Value)[] settings)
    {
        Scenario scenario = common.Copy().Set("schemes", schemes).Set(axis.Key, axis.Values);
        foreach ((string key, string value) in settings)
        {
            scenario.Set(key, value);
        }

        var simulator = new Simulator(scenario);
        return new Sweep(simulator, simulator.Compute(Enumerable.Range(0, Drops), cancellation));
    }

    /// <summary>The sum rate with perfect CSI, by whichever precoder does best at each point. Findings share a sweep.</summary>
    public Reading[] PerfectRates((string Key, string Values) axis)
    {
        if (!_perfectRates.TryGetValue(axis, out Reading[]? best))
        {
            Sweep sweep = Run("perfect+wmmse,perfect+robust", axis);
            best = [.. sweep.Rates("perfect+wmmse").Zip(sweep.Rates("perfect+robust"), (a, b) => a.Y.Value >= b.Y.Value ? a : b)];
            _perfectRates[axis] = best;
        }

        return best;
    }
}

/// <summary>Each drop's results for some schemes along one swept setting.</summary>
internal sealed class Sweep
{
    private readonly Simulator _simulator;
    private readonly List<Measures[]> _drops;

    public Sweep(Simulator simulator, IEnumerable<DropResult> drops)
    {
        _simulator = simulator;
        _drops = [.. drops.Select(drop => Array.ConvertAll(drop.Outcomes, Measures.Of))];
    }

    public Reading[] Rates(string scheme) => Read(scheme, measures => measures.SumRate);

    /// <summary>Not in decibels.</summary>
    public Reading[] Nmse(string scheme) => Read(scheme, measures => measures.Nmse);

    public Reading[] Iterations(string scheme) => Read(scheme, measures => measures.Iterations);

    /// <summary>A sentence for each scheme that max_iterations stopped in over 5 % of the solves at some point.</summary>
    public string CutShortNote() => string.Join(' ',
        from scheme in _simulator.Schemes
        let worst = Read(scheme.Name, measures => measures.CutShort).MaxBy(reading => reading.Y.Value)
        where worst.Y.Value > 0.05
        select $"For {scheme.Name}, the limit on iterations ends {Table.Fixed(100 * worst.Y.Value, 0)} % of the solves "
            + $"at {Table.Short(worst.X)}, so its rate there is not the most it can reach.");

    private Reading[] Read(string scheme, Func<Measures, double> value)
    {
        int column = _simulator.Schemes.Index().Single(entry => entry.Item.Name == scheme).Index;
        return [.. _simulator.Grid.Select((point, row) => new Reading(
            SettingDefinition.Number(point.Coordinates[0]),
            Sampled.Mean([.. _drops.Select(drop => value(drop[(row * _simulator.Schemes.Count) + column]))])))];
    }

    private readonly record struct Measures(double SumRate, double Nmse, double Iterations, double CutShort)
    {
        public static Measures Of(Outcome outcome) => new(outcome.SumRate, outcome.Csi.Nmse, outcome.Iterations, outcome.CutShort);
    }
}
