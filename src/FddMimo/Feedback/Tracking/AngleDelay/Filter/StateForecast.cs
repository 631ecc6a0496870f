using FddMimo.Channels;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>One antenna's state at the time of use, on its way to beliefs.</summary>
/// <param name="link">The array and the bands.</param>
/// <param name="model">It gives the basis, and what lies outside that.</param>
/// <param name="polarization">The antenna's modes.</param>
/// <param name="shares">Each mode's share of the model's covariances.</param>
/// <param name="coefficients">x̂: modes × rank.</param>
/// <param name="errors">P: rank × rank for each mode.</param>
internal sealed class StateForecast(
    RadioLink link, ChannelModel model, PolarizationModes polarization, double[] shares, ComplexMatrix coefficients, ComplexMatrix[] errors)
{
    /// <summary>‖x̂‖² + trace P.</summary>
    public double Energy => coefficients.Energy() + errors.Sum(error => error.Trace());

    /// <summary>Adds an error along the mean, of the given share of its energy.</summary>
    public void DoubtSize(double share)
    {
        for (int mode = 0; mode < errors.Length; mode++)
        {
            errors[mode].AddOuterProduct(share, coefficients.Row(mode));
        }
    }

    /// <summary>One belief per frequency. They share the error covariance, averaged over the band.</summary>
    /// <param name="factor">On the energy of the state.</param>
    /// <param name="gain">On the energy of the state and of what lies outside the basis.</param>
    public Belief[] Beliefs(double factor = 1, double gain = 1)
    {
        ComplexMatrix scaled = coefficients.Transposed();
        scaled.Scale(Math.Sqrt(gain * factor));
        ComplexMatrix means = model.Basis.Synthesise(Gemm.Product(scaled, polarization.Vectors));
        return Belief.PerFrequency(means, AcrossPorts(factor, gain / link.Subcarriers));
    }

    /// <summary>scale · (factor · the modes' errors + what lies outside the basis), summed over the band.</summary>
    /// <remarks>A few paths on a large array give a low rank, which precoders use if they are given the vectors.</remarks>
    private ErrorCovariance AcrossPorts(double factor, double scale)
    {
        if (2 * (model.Basis.MostRowsAcrossElements + model.Outside.Rows) < link.Array.Elements)
        {
            return ErrorCovariance.FromVectors(polarization.Expand(mode =>
            {
                ComplexMatrix inside = model.Basis.RowsAcrossElements(errors[mode]);
                ComplexMatrix outside = model.Outside.Clone();
                inside.Scale(Math.Sqrt(scale * factor));
                outside.Scale(Math.Sqrt(scale * shares[mode]));
                return Semidefinite.Stack(inside, outside);
            }));
        }

        return ErrorCovariance.FromMatrix(polarization.ExpandMatrix(mode =>
        {
            ComplexMatrix covariance = model.Basis.AcrossElements(errors[mode]);
            covariance.Scale(scale * factor);
            covariance.AddScaled(scale * shares[mode], model.OutsideMatrix);
            return covariance;
        }));
    }
}
