using System.Diagnostics;

namespace FddMimo.Bench;

internal static class Clock
{
    /// <summary>The shortest of the runs that fit a time budget, and of at least five. Compilation and other processes only ever add time.</summary>
    public static double Best(Action work, double budgetSeconds = 1)
    {
        double best = double.PositiveInfinity;
        var total = Stopwatch.StartNew();
        for (int run = 0; run < 5 || total.Elapsed.TotalSeconds < budgetSeconds; run++)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        return best;
    }
}
