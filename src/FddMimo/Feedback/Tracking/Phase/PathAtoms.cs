using System.Numerics;
using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking.Phase;

/// <summary>
/// The responses of some paths at one carrier, for a gain of 1 at the centre of the array and of the band. There a small error in a
/// path's direction or delay does not turn its gain. Gains are numbered path × polarisations + polarisation.
/// </summary>
internal sealed class PathAtoms
{
    private readonly RadioLink _link;

    // Paths × elements, and frequencies × paths.
    private readonly ComplexMatrix _steering;
    private readonly ComplexMatrix _delays;

    public PathAtoms(RadioLink link, IReadOnlyList<PathGeometry> geometry, double carrierHz)
    {
        _link = link;
        var paths = new PathSet(geometry, new ComplexMatrix(geometry.Count, 0));
        _steering = paths.Steering(link, carrierHz);
        for (int path = 0; path < Paths; path++)
        {
            double vertical = geometry[path].Vertical * (link.Array.RowSpacingM / link.Array.SpacingM);
            double across = ((link.Array.Columns - 1) * geometry[path].Horizontal) + ((link.Array.Rows - 1) * vertical);
            Complex toCentre = Scalars.Phasor(Math.PI * link.Array.SpacingWavelengths(carrierHz) * across);
            _steering.Row(path).Assign(toCentre, _steering.Row(path));
        }

        ComplexMatrix delays = paths.DelayPhasors(link);
        Gram = SeparableAtoms.Gram(_steering, delays);
        _delays = delays.Transposed();
    }

    public int Paths => _steering.Rows;

    /// <summary>G[l, m] = Σ conj(atom l) · atom m, over one polarisation's elements and the band.</summary>
    public ComplexMatrix Gram { get; }

    private int Polarizations => _link.Array.Polarizations;

    private int Elements => _link.Array.Elements;

    /// <summary>(G + diag(noise / power))⁻¹, which turns <see cref="Match"/> into the gains' linear MMSE estimates.</summary>
    /// <param name="powers">|gain|² of every gain.</param>
    /// <param name="noise">The variance of each entry of a response.</param>
    public ComplexMatrix Filters(IReadOnlyList<double> powers, double noise)
    {
        var ridge = new double[Paths];
        for (int path = 0; path < Paths; path++)
        {
            double power = Enumerable.Range(path * Polarizations, Polarizations).Average(gain => powers[gain]);
            double scale = Gram[path, path].Real;
            ridge[path] = Math.Clamp(noise / Math.Max(power, double.Epsilon), 1e-10 * scale, 1e10 * scale);
        }

        var filters = new ComplexMatrix(Paths, Paths);
        Cholesky factor = Cholesky.ForThisThread;
        if (factor.TryFactor(Gram, ridge))
        {
            factor.Invert(filters);
        }

        return filters;
    }

    /// <summary>Paths × polarisations: Σ conj(atom) · response, for a response of frequencies × ports.</summary>
    public ComplexMatrix Match(ComplexMatrix response) => SeparableAtoms.Match(_steering, _delays, response);

    /// <summary>Frequencies × ports: Σ gain · atom.</summary>
    public ComplexMatrix Response(ReadOnlySpan<Complex> gains)
    {
        var weighted = new ComplexMatrix(Paths, _link.Array.Ports);
        for (int gain = 0; gain < gains.Length; gain++)
        {
            Place(gain, gains[gain], weighted.Row(gain / Polarizations));
        }

        return Gemm.Product(_delays, weighted);
    }

    /// <summary>Gains × ports: each gain's steering vector, on its polarisation.</summary>
    public ComplexMatrix Steering()
    {
        var rows = new ComplexMatrix(Paths * Polarizations, _link.Array.Ports);
        for (int gain = 0; gain < rows.Rows; gain++)
        {
            Place(gain, 1, rows.Row(gain));
        }

        return rows;
    }

    private void Place(int gain, Complex factor, ComplexSpan ports) =>
        ports.Slice(gain % Polarizations * Elements, Elements).Assign(factor, _steering.Row(gain / Polarizations));
}
