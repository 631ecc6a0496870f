using FddMimo.Channels;
using FddMimo.Simulation;

namespace FddMimo.Reports.Simulation;

/// <summary>The net rates of every user of every drop in one row of the results, for comparisons that need more than a running mean.</summary>
internal sealed class NetRateSample
{
    /// <summary>With fewer drops, the interval of a percentile that resampling gives is too narrow.</summary>
    public const int LeastDropsForEdge = 10;

    private const int Resamples = 400;
    private const double EdgeShare = 0.05;

    private readonly List<double> _sums = [];
    private readonly List<(float Rate, int Drop)> _users = [];

    private (float Rate, int Drop)[] Sorted => field ??= [.. _users.OrderBy(user => user.Rate)];

    public void Add(Outcome outcome, Settings settings)
    {
        double share = outcome.Csi.DataShare(settings);
        _users.AddRange(outcome.UserRates.Select(rate => ((float)(share * rate), _sums.Count)));
        _sums.Add(share * outcome.SumRate);
    }

    /// <summary>
    /// The ratio r of this row's mean to another's, and the half-width of its 95 % interval. The rows share their drops, so the
    /// interval is that of the mean of x - r y, over the mean of y (the delta method).
    /// </summary>
    public (double Ratio, double HalfWidth) MeanOver(NetRateSample other)
    {
        double ratio = _sums.Sum() / other._sums.Sum();
        RunningMean residual = default;
        foreach ((double own, double others) in _sums.Zip(other._sums))
        {
            residual.Add(own - (ratio * others));
        }

        return (ratio, residual.Ci95 / other._sums.Average());
    }

    /// <summary>
    /// The same for the 5th percentile of the users' rates. Its interval is the middle 95 % of the ratios when whole drops are resampled.
    /// Both are NaN if there is no such interval: the drops are too few, or the other's percentile is too often 0.
    /// </summary>
    public (double Ratio, double HalfWidth) EdgeOver(NetRateSample other)
    {
        int drops = _sums.Count;
        double Ratio(int[] counts) => Edge(counts) / other.Edge(counts);
        var random = new DropRandom(0, 0);
        double[] ratios = [.. Enumerable.Range(0, Resamples).Select(_ => Ratio(Resample(drops, random))).Order()];
        double halfWidth = (ratios[^(1 + (Resamples / 40))] - ratios[Resamples / 40]) / 2;
        return drops >= LeastDropsForEdge && double.IsFinite(halfWidth)
            ? (Ratio([.. Enumerable.Repeat(1, drops)]), halfWidth)
            : (double.NaN, double.NaN);
    }

    /// <summary>How often each drop is drawn when as many are drawn as there are.</summary>
    private static int[] Resample(int drops, DropRandom random)
    {
        var counts = new int[drops];
        for (int i = 0; i < drops; i++)
        {
            counts[(int)(random.Uniform() * drops)]++;
        }

        return counts;
    }

    /// <summary>The 5th percentile when each drop counts the given number of times, interpolated between the nearest ranks.</summary>
    private double Edge(int[] counts)
    {
        double rank = EdgeShare * (_users.Count - 1);
        return double.Lerp(Ranked((int)rank, counts), Ranked((int)Math.Ceiling(rank), counts), rank - Math.Floor(rank));
    }

    private double Ranked(int rank, int[] counts) => Sorted.First(user => (rank -= counts[user.Drop]) < 0).Rate;
}
