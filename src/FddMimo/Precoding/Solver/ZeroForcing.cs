using FddMimo.Numerics;

namespace FddMimo.Precoding.Solver;

/// <summary>The rows of the transposed pseudo-inverse of H.</summary>
internal sealed class ZeroForcing
{
    // Up to here the normal equations keep eight digits, whatever the users' gains.
    private const double MaxInflation = 1e7;

    private readonly ComplexMatrix _gram = new();
    private readonly Cholesky _factor = new();

    /// <param name="channel">H, users × antennas.</param>
    /// <param name="beams">Users × antennas.</param>
    public void Compute(ComplexMatrix channel, ComplexMatrix beams)
    {
        // Both ways give conj(beams) = pinv(H Hᴴ) H.
        RowProducts.Gram(channel, 0, _gram.Shape(channel.Rows, channel.Rows));
        _gram.Conjugate();
        if (_factor.TryFactor(_gram) && _factor.Inflation(_gram) < MaxInflation)
        {
            _factor.Solve(channel, beams);
        }
        else
        {
            var svd = new RowSvd(channel);
            for (int i = 0; i < channel.Rows; i++)
            {
                double value = svd.Values[i];
                svd.Rows.Row(i).Scale(i < channel.Columns && value > 1e-13 * svd.Values[0] ? 1 / (value * value) : 0);
            }

            Gemm.MultiplyAdjoint(svd.Rotation, svd.Rows, beams);
        }

        beams.Conjugate();
    }
}
