namespace FddMimo.Numerics;

/// <summary>Inner products of atoms that are each a delay's phasors over the band times a steering vector over the elements.</summary>
internal static class SeparableAtoms
{
    /// <summary>G[l, m] = Σ conj(atom l) · atom m, over the elements and the band.</summary>
    /// <param name="steering">Atoms × elements.</param>
    /// <param name="delays">Atoms × frequencies.</param>
    public static ComplexMatrix Gram(ComplexMatrix steering, ComplexMatrix delays)
    {
        ComplexMatrix gram = RowProducts.Gram(steering);
        ComplexMatrix delayGram = RowProducts.Gram(delays);
        for (int atom = 0; atom < gram.Rows; atom++)
        {
            for (int other = 0; other < gram.Rows; other++)
            {
                gram[atom, other] *= delayGram[atom, other];
            }
        }

        return gram;
    }

    /// <summary>Atoms × snapshots: Σ conj(atom) · snapshot.</summary>
    /// <param name="steering">Atoms × elements.</param>
    /// <param name="delayColumns">Frequencies × atoms.</param>
    /// <param name="snapshots">Frequencies × (snapshots · elements). A response is one snapshot for each polarisation.</param>
    public static ComplexMatrix Match(ComplexMatrix steering, ComplexMatrix delayColumns, ComplexMatrix snapshots)
    {
        using var scope = new MatrixScope();
        int elements = steering.Columns;
        ComplexMatrix taps = scope.AdjointProduct(delayColumns, snapshots);
        var matched = new ComplexMatrix(steering.Rows, snapshots.Columns / elements);
        for (int atom = 0; atom < matched.Rows; atom++)
        {
            for (int snapshot = 0; snapshot < matched.Columns; snapshot++)
            {
                matched[atom, snapshot] = taps.Row(atom).Slice(snapshot * elements, elements).DotConjugate(steering.Row(atom));
            }
        }

        return matched;
    }
}
