using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>A number y = b (x + n - x̂) that a user can work out from its pilots, with n their noise. It has zero mean and a variance of 1.</summary>
/// <param name="Mode">The filter whose coefficients x it reads.</param>
/// <param name="Row">b, 1 × rank.</param>
/// <param name="Worth">‖P bᴴ‖²: the error energy that knowing it exactly would remove.</param>
/// <param name="NoiseShare">σ² ‖b‖²: the share of its variance that is noise.</param>
internal sealed record Measurement(int Mode, ComplexMatrix Row, double Worth, double NoiseShare)
{
    // No measurement gets fewer bits than this, on average.
    private const double LeastBits = 2.5;

    // Each filter offers enough for this share of the filters to fill a report.
    private const double BusyShare = 0.4;

    private const int EigenIterations = 1;

    /// <summary>
    /// The uncorrelated measurements that are worth any of the bits, by falling worth. Reverse water-filling on the worths minimises
    /// the error energy that the filters are left with.
    /// </summary>
    /// <param name="modes">The filters.</param>
    /// <param name="bits">For all values.</param>
    /// <param name="noise">σ², the noise variance of a pilot, and so of a coefficient.</param>
    public static Measurement[] Best(IReadOnlyList<ModeFilter> modes, int bits, double noise)
    {
        int count = (int)Math.Ceiling(bits / LeastBits);
        int each = (int)Math.Ceiling(count / Math.Max(1, BusyShare * modes.Count));
        IEnumerable<Measurement> offered = modes.SelectMany((filter, mode) => AlongErrors(filter, mode, each, noise));
        Measurement[] best = [.. offered.OrderByDescending(measurement => measurement.Worth).Take(count)];

        // A complex value is two real ones, which take half of the bits each.
        double water = TreeCode.WaterLevel([.. best.Select(measurement => measurement.Worth)], bits / 2.0);
        return [.. best.TakeWhile(measurement => measurement.Worth > water)];
    }

    /// <summary>With U the leading eigenvectors of P as rows, and Rᴴ R = U P Uᴴ + σ² I, the rows b are those of R⁻ᴴ U.</summary>
    private static List<Measurement> AlongErrors(ModeFilter filter, int mode, int count, double noise)
    {
        using var scope = new MatrixScope();
        ComplexMatrix error = filter.Error(scope);
        ComplexMatrix leading = DominantRows.Of(error, count, EigenIterations);
        ComplexMatrix reach = scope.Product(leading, error);
        ComplexMatrix covariance = scope.Product(reach, scope.Transposed(leading, conjugate: true));
        Cholesky cholesky = Cholesky.ForThisThread;
        if (leading.Rows == 0 || !cholesky.TryFactor(covariance, noise + (1e-12 * covariance.Trace())))
        {
            return [];
        }

        ComplexMatrix[] rows = Semidefinite.Unstack(scope.Product(cholesky.InverseLower, leading), 1);
        ComplexMatrix gains = scope.Product(cholesky.InverseLower, reach);
        return [.. rows.Select((row, i) => new Measurement(mode, row, gains.Row(i).Energy(), noise * row.Energy()))];
    }
}
