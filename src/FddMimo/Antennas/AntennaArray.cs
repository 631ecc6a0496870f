using FddMimo.Numerics;

namespace FddMimo.Antennas;

/// <summary>
/// A uniform planar array in the y-z plane, facing +x. A linear array is one row of one polarisation.
/// Port index = (polarisation × columns + column) × rows + row, as in TS 38.214.
/// </summary>
/// <remarks>
/// Element (column, row) sees a path with phase -2π (spacing / λ) (column · horizontal + row · vertical), which for a
/// linear array is the paper's exp(-j 2π n d sin θ / λ).
/// </remarks>
/// <param name="Columns">Elements along y.</param>
/// <param name="Rows">Elements along z.</param>
/// <param name="Polarizations">1, or 2 for slants of ±45°.</param>
/// <param name="SpacingM">The distance between neighbouring elements, the same along both axes and in both bands.</param>
public sealed record AntennaArray(int Columns, int Rows, int Polarizations, double SpacingM)
{
    /// <summary>Metres per second.</summary>
    internal const double SpeedOfLight = 299792458;

    /// <summary>The number of antenna ports, N.</summary>
    public int Ports => Elements * Polarizations;

    /// <summary>Ports of one polarisation.</summary>
    internal int Elements => Columns * Rows;

    internal double SpacingWavelengths(double carrierHz) => SpacingM * carrierHz / SpeedOfLight;

    /// <summary>Writes the response of one polarisation's elements to a direction, with phase zero at element 0.</summary>
    internal void Steer(double horizontal, double vertical, double carrierHz, ComplexSpan elements)
    {
        double step = -2 * Math.PI * SpacingWavelengths(carrierHz);
        if (Rows == 1)
        {
            Phasors.Fill(1, step * horizontal, elements);
            return;
        }

        ComplexSpan first = elements.Slice(0, Rows);
        Phasors.Fill(1, step * vertical, first);
        for (int column = 1; column < Columns; column++)
        {
            elements.Slice(column * Rows, Rows).Assign(Scalars.Phasor(step * horizontal * column), first);
        }
    }
}
