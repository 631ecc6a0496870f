using FddMimo.Channels;
using FddMimo.Estimation.Narrowband;
using FddMimo.Numerics;

namespace FddMimo.Estimation;

/// <summary>The paths in one user's snapshots, and how well they are known.</summary>
/// <param name="Paths">Strongest first.</param>
/// <param name="AngleBoundsRad">The Cramér-Rao bound on each angle's standard deviation.</param>
/// <param name="NoiseVariance">Of one antenna in one snapshot, judged from what the paths leave.</param>
internal sealed record SnapshotAnalysis(PathSet Paths, double[] AngleBoundsRad, double NoiseVariance)
{
    /// <summary>See <see cref="PathEstimators.FromSnapshots"/>.</summary>
    public static SnapshotAnalysis Of(ComplexMatrix snapshots, double spacingWavelengths, string estimator, int? paths, double falseAlarm)
    {
        ArgumentNullException.ThrowIfNull(snapshots);
        int antennas = snapshots.Columns, most = PathSearch.Identifiable(antennas);
        string? fault = !PathEstimators.Names.Contains(estimator) ? $"estimator: '{estimator}' does not work from pilots; use {string.Join(", ", PathEstimators.Names)}"
            : antennas < 3 || snapshots.Rows == 0 ? $"pilots: {snapshots.Rows} snapshots of {antennas} antennas are too few; at least one of 3 is needed, so check the order of the axes"
            : !double.IsFinite(snapshots.Energy()) ? "pilots: a value is NaN, infinite or too large; remove it"
            : paths < 1 || paths > most ? $"paths: {antennas} antennas resolve from 1 to {most} paths; ask for a number in that range, or auto"
            : !(spacingWavelengths > 0 && double.IsFinite(spacingWavelengths)) ? "spacing_wavelengths: the spacing must be a positive number"
            : !(falseAlarm > 0 && falseAlarm < 1) ? "false_alarm: the probability must lie between 0 and 1"
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        if (snapshots.Energy() == 0)
        {
            return new SnapshotAnalysis(new PathSet([], new ComplexMatrix(0, 1)), [], 0);
        }

        // Repeated pilots have rank one, so their strongest combination holds all of the signal. If more combinations
        // stand above the noise, the paths vary from snapshot to snapshot, and those are used as well.
        var combined = new RowSvd(Semidefinite.Compress(snapshots));
        (SinusoidFit fit, double noise) = Search(1, 0);
        double edge = 1.5 * noise * Math.Pow(Math.Sqrt(antennas) + Math.Sqrt(snapshots.Rows), 2);
        (fit, noise) = Search(Math.Clamp(combined.Values.Count(value => value * value > edge), 1, most), noise);

        PathSet found = PathEstimators.ToPaths(fit, spacingWavelengths, snapshots.Rows);
        double[] variances = fit.CramerRao(noise);
        double[] bounds = [.. PathEstimators.StrongestFirst(fit).Select((path, i) =>
            Math.Sqrt(variances[path] / (1 - Math.Pow(found.Geometry[i].Horizontal, 2))) / (2 * Math.PI * spacingWavelengths))];
        return new SnapshotAnalysis(found, bounds, noise);

        (SinusoidFit Fit, double Noise) Search(int rows, double noiseGuess)
        {
            ComplexMatrix strongest = combined.Rows.Clone().Truncate(rows);
            Estimator method = Choice.Parse<Estimator>(estimator);
            var search = new PathSearch(strongest, method, spacingWavelengths, null, falseAlarm) { NoiseGuess = noiseGuess };
            SinusoidFit result = paths is int count ? search.Exactly(count) : search.Automatic(null);
            return (result, search.NoiseVariance(result));
        }
    }
}
