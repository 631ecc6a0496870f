namespace FddMimo.Simulation;

/// <summary>Proportional fairness: each report weighs a user by the inverse of its mean rate so far, which maximises Σ log(mean rate).</summary>
internal sealed class FairScheduler(int users)
{
    /// <summary>Until so many reports have passed, a user that was left out gets nearly all of the next one.</summary>
    public const int SettlingReports = 4;

    // A user that has had nothing counts as having had this share of the average, so that its weight is finite.
    private const double LeastShare = 0.01;

    private readonly double[] _totals = new double[users];

    /// <summary>The next report's weights, with a mean of 1, times the scenario's own if it has any.</summary>
    public double[] Weights(double[]? priorities)
    {
        double floor = LeastShare * _totals.Average();
        double[] inverses = [.. _totals.Select(total => floor > 0 ? 1 / Math.Max(total, floor) : 1)];
        double mean = inverses.Average();
        return [.. inverses.Select((inverse, user) => inverse / mean * (priorities?[user] ?? 1))];
    }

    /// <summary>Takes in the rates of a report, which the base station learns from acknowledgements.</summary>
    public void Add(double[] rates)
    {
        for (int user = 0; user < rates.Length; user++)
        {
            _totals[user] += rates[user];
        }
    }
}
