using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Wideband;

/// <summary>
/// Components of direction and delay at one carrier, as unit vectors over the band and the elements of one polarisation. It works
/// on snapshots side by side: matrices of frequencies × (snapshots · elements). A response is one snapshot for each polarisation.
/// </summary>
internal sealed class ComponentSet
{
    public ComponentSet(RadioLink link, PhaseSteps[] steps)
    {
        using var scope = new MatrixScope();
        Steps = steps;
        Overlaps = new ComponentOverlaps(link, steps);
        Steering = new ComplexMatrix(steps.Length, link.Array.Elements);
        ComplexMatrix delays = scope.Zeros(steps.Length, link.Subcarriers);
        for (int k = 0; k < steps.Length; k++)
        {
            steps[k].Steer(link.Array, 1 / Math.Sqrt(link.Array.Elements), Steering.Row(k));
            Phasors.FillCentred(steps[k].Frequency, delays.Row(k));
        }

        delays.Scale(1 / Math.Sqrt(link.Subcarriers));
        Delays = delays.Transposed();
    }

    public PhaseSteps[] Steps { get; }

    public int Count => Steps.Length;

    public ComponentOverlaps Overlaps { get; }

    /// <summary>Components × elements, with rows of unit norm.</summary>
    public ComplexMatrix Steering { get; }

    /// <summary>Frequencies × components, with columns of unit norm.</summary>
    public ComplexMatrix Delays { get; }

    /// <summary>Each component's inner product with each snapshot: components × snapshots.</summary>
    public ComplexMatrix Analyse(ComplexMatrix snapshots) => SeparableAtoms.Match(Steering, Delays, snapshots);

    /// <summary>The snapshots that the given gains, components × snapshots, make.</summary>
    public ComplexMatrix Synthesise(ComplexMatrix gains)
    {
        using var scope = new MatrixScope();
        int elements = Steering.Columns;
        ComplexMatrix taps = scope.Zeros(Count, gains.Columns * elements);
        for (int k = 0; k < Count; k++)
        {
            for (int s = 0; s < gains.Columns; s++)
            {
                taps.Row(k).Slice(s * elements, elements).Assign(gains[k, s], Steering.Row(k));
            }
        }

        return Gemm.Product(Delays, taps);
    }
}
