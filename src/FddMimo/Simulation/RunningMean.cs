namespace FddMimo.Simulation;

/// <summary>The mean of a stream of values and its 95 % confidence interval, by Welford's recurrence.</summary>
internal struct RunningMean
{
    private double _squares;

    public int Count { get; private set; }

    public double Mean { get; private set; }

    /// <summary>The half-width of the interval, by Student's t; NaN for fewer than two values.</summary>
    public readonly double Ci95 => Count < 2 ? double.NaN : StudentQuantile(Count - 1) * Math.Sqrt(_squares / (Count - 1) / Count);

    public void Add(double value)
    {
        double step = value - Mean;
        Mean += step / ++Count;
        _squares += step * (value - Mean);
    }

    /// <summary>The 97.5 % point: tabulated up to 6 degrees of freedom, then Fisher's series in 1 / freedom. Within 1e-4.</summary>
    private static double StudentQuantile(int freedom)
    {
        ReadOnlySpan<double> few = [12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912];
        double x = 1.0 / freedom;
        return freedom <= few.Length ? few[freedom - 1] : 1.959964 + (x * (2.372271 + (x * (2.822499 + (x * (2.555850 + (x * 1.589534)))))));
    }
}
