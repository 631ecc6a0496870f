using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// The directions and delays that explain a window of soundings. They start as the first sounding's paths and are then kept up.
/// Each round refits all gains jointly, re-estimates the powers as sparse Bayesian learning does, moves every component,
/// drops those that explain nothing, and adds the strongest of what is left. Paths that are given are taken as they are.
/// </summary>
internal sealed class UplinkComponents(RadioLink link, double falseAlarm)
{
    private const int MaxComponents = 60;
    private const int NewPerRound = 12;
    private const int Rounds = 3;

    // What the components leave disturbs the gains like white noise of this many times its variance: it lies mostly near them.
    private const double DisturbanceFactor = 2;

    // A component stays if it explains so many standard deviations more than noise would, and this share of the energy.
    private const double KeptDeviations = 3;
    private const double DynamicRange = 1e-6;

    // Matching pursuit underrates a component that overlaps others, so a new one starts with this many times its energy.
    private const double NewcomerFactor = 2;

    private List<PathGeometry> _geometry = [];
    private List<double> _energies = [];

    // The variance of one entry of a snapshot that the components leave, less the noise.
    private double _unexplained;

    public IReadOnlyList<PathGeometry> Geometry => _geometry;

    /// <summary>Each component's expected energy in one sounding, over the band and all ports.</summary>
    public IReadOnlyList<double> Energies => _energies;

    /// <summary>Brings the components up to date with a window of at least one sounding.</summary>
    /// <returns>The fit of their gains to single soundings.</returns>
    public GainFit Update(SoundingWindow window)
    {
        UplinkEstimate latest = window.Latest!;
        int resolvable = latest.PathsAreExact ? int.MaxValue : link.Array.Elements * link.Subcarriers;
        int limit = Math.Min(resolvable, latest.MostPaths ?? MaxComponents);
        if (_geometry.Count == 0 || latest.PathsAreExact)
        {
            _geometry.Clear();
            _energies.Clear();
            Append(latest.Paths.Select(latest.Paths.Strongest(limit)), 1);
            _unexplained = MeanEnergy(latest.Residual()) - latest.NoiseVariance;
        }

        if (!latest.PathsAreExact)
        {
            ComplexMatrix snapshots = window.Principal();
            for (int round = 1; round <= Rounds; round++)
            {
                ComplexMatrix residual = Refit(snapshots, window.Responses.Count, latest.NoiseVariance, limit);
                if (round < Rounds && residual.Energy() > 10 * DynamicRange * snapshots.Energy())
                {
                    int wanted = Math.Min(NewPerRound, (limit + 3) / 4);
                    PathSet found = AngleDelayNomp.Estimate(Strongest(residual), link, latest.NoiseVariance, falseAlarm, wanted);
                    Append(found, NewcomerFactor / window.Responses.Count);
                }
            }
        }

        double disturbance = Math.Max(latest.NoiseVariance, DisturbanceFactor * _unexplained / window.Responses.Count);
        return new GainFit(link, _geometry, _energies.Select(energy => energy / link.Array.Polarizations), disturbance);
    }

    private static double MeanEnergy(ComplexMatrix values) => values.Energy() / values.Rows / values.Columns;

    private void Append(PathSet paths, double energyFactor)
    {
        for (int i = 0; i < paths.Count; i++)
        {
            double energy = energyFactor * paths.Gains.Row(i).Energy() * link.Array.Elements * link.Subcarriers;
            if (energy > 0)
            {
                _geometry.Add(paths.Geometry[i]);
                _energies.Add(energy);
            }
        }
    }

    /// <summary>Fits the gains, updates the powers, moves the components and keeps the useful ones.</summary>
    /// <param name="snapshots">Frequencies × (combinations · ports).</param>
    /// <param name="soundings">How many soundings' energy they hold.</param>
    /// <param name="noiseVariance">Of each entry.</param>
    /// <param name="limit">The most components to keep.</param>
    /// <returns>What the components left of the snapshots before they moved.</returns>
    private ComplexMatrix Refit(ComplexMatrix snapshots, int soundings, double noiseVariance, int limit)
    {
        int count = snapshots.Columns / link.Array.Elements;
        double disturbance = Math.Max(noiseVariance, DisturbanceFactor * _unexplained);
        var fit = new GainFit(link, _geometry, _energies.Select(energy => energy * soundings / count), disturbance);
        ComplexMatrix gains = fit.Gains(snapshots);
        ComplexMatrix residual = fit.Residual(snapshots, gains);
        _unexplained = MeanEnergy(residual) - noiseVariance;
        PathGeometry[] moved = ComponentAscent.Step(link, fit.Components, gains, residual);

        // Without a component, the others would leave this much more. Of noise alone it is a gamma variable.
        double[] worth = [.. moved.Select((_, k) => gains.Row(k).Energy() / fit.Uncertainty(k))];
        double least = Math.Max(noiseVariance * (count + (KeptDeviations * Math.Sqrt(count))), DynamicRange * snapshots.Energy());
        int[] kept = [.. Enumerable.Range(0, moved.Length).Where(k => worth[k] > least).OrderByDescending(k => worth[k]).Take(limit)];
        _geometry = [.. kept.Select(k => moved[k])];
        _energies = [.. kept.Select(k => (gains.Row(k).Energy() + (count * disturbance * fit.Uncertainty(k))) / soundings)];
        return residual;
    }

    /// <summary>The response, of those side by side in a residual, that holds the most energy.</summary>
    private ComplexMatrix Strongest(ComplexMatrix residual)
    {
        using var scope = new MatrixScope();
        List<ComplexMatrix> responses = [];
        for (int first = 0; first < residual.Columns; first += link.Array.Ports)
        {
            responses.Add(scope.Block(residual, 0, first, residual.Rows, link.Array.Ports));
        }

        return responses.MaxBy(response => response.Energy())!.Clone();
    }
}
