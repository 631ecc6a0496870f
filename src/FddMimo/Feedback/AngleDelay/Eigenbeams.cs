using System.Numerics;
using FddMimo.Estimation;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.AngleDelay;

/// <summary>
/// The orthonormal beams in direction, delay and polarisation on which a user's downlink is expected to have uncorrelated
/// coefficients, strongest first. Each spans all ports and the whole band.
/// </summary>
internal sealed class Eigenbeams
{
    // For one polarisation.
    private const int MaxRank = 64;

    private readonly DownlinkPrior _prior;
    private readonly ComponentBasis _basis;
    private readonly (int Vector, int Mode, double Variance)[] _beams;

    // The covariance over the elements of all that the beams miss, summed over the band.
    private readonly ErrorCovariance _outside;

    private Eigenbeams(UplinkEstimate uplink)
    {
        _prior = DownlinkPrior.Of(uplink);
        _basis = new ComponentBasis(uplink.Link, _prior.Geometry, _prior.Energies, _prior.Geometry.Count, MaxRank);

        // Precoders are faster with vectors while the rank is low, and with the matrix once it is not.
        ComplexMatrix outside = _prior.CovarianceRows(_basis.Leftover);
        _outside = 2 * (_basis.Rank + outside.Rows) > outside.Columns
            ? ErrorCovariance.FromMatrix(Gemm.AdjointProduct(outside, outside))
            : ErrorCovariance.FromVectors(outside);
        _beams =
        [
            .. _basis.Decorrelate()
                .SelectMany((variance, vector) => Modes.Shares.Select((share, mode) => (vector, mode, Variance: variance * share)))
                .Where(beam => beam.Variance > 0)
                .OrderByDescending(beam => beam.Variance),
        ];
        Variances = [.. _beams.Select(beam => beam.Variance)];
    }

    /// <summary>Each beam's expected energy. Empty if the uplink shows no component.</summary>
    public double[] Variances { get; }

    private PolarizationModes Modes => _prior.Polarization;

    public static Eigenbeams Of(UplinkEstimate uplink) => uplink.Derived(static estimate => new Eigenbeams(estimate));

    /// <summary>The coefficients of a response of frequencies × ports, one per beam.</summary>
    public Complex[] Analyse(ComplexMatrix response)
    {
        ComplexMatrix all = Gemm.Product(_basis.Analyse(response), Modes.Vectors.Transposed(conjugate: true));
        return [.. _beams.Select(beam => all[beam.Vector, beam.Mode])];
    }

    /// <summary>The response, frequencies × ports, with the given coefficients on the first beams.</summary>
    public ComplexMatrix Synthesise(ReadOnlySpan<Complex> coefficients)
    {
        var all = new ComplexMatrix(_basis.Rank, Modes.Shares.Length);
        for (int i = 0; i < coefficients.Length; i++)
        {
            all[_beams[i].Vector, _beams[i].Mode] = coefficients[i];
        }

        return _basis.Synthesise(Gemm.Product(all, Modes.Vectors));
    }

    /// <summary>One belief per frequency. A report has no scale, so together they are given the energy that the uplink shows.</summary>
    /// <param name="means">Frequencies × ports, in the units of <see cref="Variances"/>. It is scaled in place.</param>
    /// <param name="errorVariances">What is still unknown of each beam's coefficient.</param>
    public Belief[] Believe(ComplexMatrix means, double[] errorVariances)
    {
        double[][] variances = [.. Modes.Shares.Select(_ => new double[_basis.Rank])];
        for (int i = 0; i < _beams.Length; i++)
        {
            variances[_beams[i].Mode][_beams[i].Vector] = errorVariances[i];
        }

        ComplexMatrix errors = _outside.IsDense
            ? Modes.ExpandMatrix(mode => ErrorMatrix(variances[mode], Modes.Shares[mode]))
            : Modes.Expand(mode => ErrorRows(variances[mode], Modes.Shares[mode]));
        double errorEnergy = _outside.IsDense ? errors.Trace() : errors.Energy();
        double energy = means.Energy() + errorEnergy;
        double gain = energy > 0 ? _prior.Energy / energy : 0;
        means.Scale(Math.Sqrt(gain));
        if (_outside.IsDense)
        {
            errors.Scale(gain / means.Rows);
            return Belief.PerFrequency(means, ErrorCovariance.FromMatrix(errors));
        }

        errors.Scale(Math.Sqrt(gain / means.Rows));
        return Belief.PerFrequency(means, errors);
    }

    /// <summary>One mode's error over the elements: that of its beams' coefficients, and its share of what the beams miss.</summary>
    private ComplexMatrix ErrorMatrix(double[] variances, double share)
    {
        ComplexMatrix matrix = _basis.CovarianceMatrix(variances);
        matrix.AddScaled(share, _outside.Matrix);
        return matrix;
    }

    /// <summary>As <see cref="ErrorMatrix"/>, as vectors.</summary>
    private ComplexMatrix ErrorRows(double[] variances, double share)
    {
        ComplexMatrix rows = Semidefinite.Stack(_basis.Covariance(variances), _outside.Vectors);
        for (int row = rows.Rows - _outside.Vectors.Rows; row < rows.Rows; row++)
        {
            rows.Row(row).Scale(Math.Sqrt(share));
        }

        return rows;
    }
}
