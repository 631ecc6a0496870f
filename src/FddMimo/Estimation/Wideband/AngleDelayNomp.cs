using System.Numerics;
using System.Runtime.InteropServices;
using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Wideband;

/// <summary>
/// Newtonised matching pursuit in direction and delay, for any panel and band. Both polarisations share each component's
/// geometry. Components are refined in turn, never by joint least squares, which would give near neighbours large
/// gains that cancel in the uplink and mean nothing in the downlink.
/// </summary>
internal static class AngleDelayNomp
{
    /// <summary>The most components that the automatic count keeps.</summary>
    public const int MaxComponents = 40;

    // Without noise, the search ends this far below the response's energy.
    private const double DynamicRange = 1e-7;

    // Components that overlap a new one by more than this are refined with it.
    private const double Neighbouring = 0.1;
    private const int MaxRounds = 30;

    /// <summary>The components of an uplink response, strongest first.</summary>
    /// <param name="response">Frequencies × ports.</param>
    /// <param name="link">The array and the bands.</param>
    /// <param name="noiseVariance">Of each entry; may be 0.</param>
    /// <param name="falseAlarm">The probability that noise alone yields a component.</param>
    /// <param name="maxPaths">The most to return; null for <see cref="MaxComponents"/>.</param>
    public static PathSet Estimate(ComplexMatrix response, RadioLink link, double noiseVariance, double falseAlarm, int? maxPaths)
    {
        var fit = new ComponentFit(response, link);
        var search = new PeakSearch(link, fit.VisibleStep);
        double threshold = Math.Max(noiseVariance * Threshold(link, fit.VisibleStep, falseAlarm), DynamicRange * response.Energy());
        List<PhaseSteps> steps = [];
        List<Complex[]> gains = [];
        int limit = Math.Min(maxPaths ?? MaxComponents, link.Array.Elements * link.Subcarriers);

        // Refining goes on while it pays: a few rounds in a rich channel, and down to the noise in a sparse one.
        void Settle(int[] components)
        {
            double gained = double.PositiveInfinity;
            for (int round = 0; round < MaxRounds && gained > Math.Max(0.01 * threshold, 0.02 * fit.Residual.Energy()); round++)
            {
                gained = components.Sum(i => fit.Refine(ref CollectionsMarshal.AsSpan(steps)[i], gains[i]));
            }
        }

        while (steps.Count < limit)
        {
            PhaseSteps found = search.Strongest(fit.Residual);
            var gain = new Complex[link.Array.Polarizations];
            if (!(fit.Refine(ref found, gain) + fit.Refine(ref found, gain) > threshold))
            {
                break;
            }

            steps.Add(found);
            gains.Add(gain);

            // While there are few, even distant components disturb each other by more than the noise does.
            Settle([.. Enumerable.Range(0, steps.Count).Where(i => steps.Count <= 8 || Math.Abs(fit.Overlap(steps[i], found)) > Neighbouring)]);
        }

        PathSet paths = fit.ToPaths(steps, gains);
        return paths.Select([.. Enumerable.Range(0, paths.Count).OrderByDescending(i => paths.Gains.Row(i).Energy())]);
    }

    /// <summary>
    /// The energy, in noise variances, that the best component of pure noise exceeds with the given probability. It is the
    /// expected Euler characteristic of a chi-squared field over the searched directions and delays, to leading order.
    /// </summary>
    private static double Threshold(RadioLink link, double visibleStep, double falseAlarm)
    {
        double span = 2 * Math.Min(Math.PI, visibleStep);
        double[] extents = [Extent(link.Array.Columns, span), Extent(link.Array.Rows, span), Extent(link.Subcarriers, 2 * Math.PI)];
        if (link.Array.Columns > 1 && link.Array.Rows > 1 && visibleStep <= Math.PI)
        {
            // Real directions fill a disc.
            extents[0] *= Math.PI / 4;
        }

        double level = 1;
        for (int i = 0; i < 20; i++)
        {
            double peaks = extents.Aggregate(link.Array.Polarizations == 2 ? 1 + level : 1, (count, extent) => count * Math.Max(1, extent * Math.Sqrt(level / Math.PI)));
            level = Math.Max(0, Math.Log(peaks / -double.LogP1(-falseAlarm)));
        }

        return level;
    }

    private static double Extent(int samples, double spanRad) => spanRad * Math.Sqrt((((double)samples * samples) - 1) / 12);
}
