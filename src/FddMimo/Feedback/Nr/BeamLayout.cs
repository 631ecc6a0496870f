using FddMimo.Antennas;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Nr;

/// <summary>Orthogonal beams shared by both polarisations, as Type II reports name them.</summary>
/// <param name="ColumnShift">q1, below O1.</param>
/// <param name="RowShift">q2, below O2.</param>
/// <param name="Members">n = N1 n2 + n1 of each beam, increasing.</param>
internal sealed record BeamGroup(int ColumnShift, int RowShift, int[] Members);

/// <summary>The oversampled DFT beams of a dual-polarised panel: TS 38.214 table 5.2.2.2.1-2.</summary>
/// <param name="Columns">N1.</param>
/// <param name="Rows">N2.</param>
internal sealed record BeamLayout(int Columns, int Rows)
{
    private static readonly (int Columns, int Rows)[] Allowed =
        [(2, 1), (2, 2), (4, 1), (3, 2), (6, 1), (4, 2), (8, 1), (4, 3), (6, 2), (12, 1), (4, 4), (8, 2), (16, 1)];

    /// <summary>O1.</summary>
    public int ColumnOversampling => Columns > 1 ? 4 : 1;

    /// <summary>O2.</summary>
    public int RowOversampling => Rows > 1 ? 4 : 1;

    public int Elements => Columns * Rows;

    public int Ports => 2 * Elements;

    /// <param name="array">The panel.</param>
    /// <param name="scheme">For the message.</param>
    /// <param name="allowTwoPorts">Type I also has a codebook for one dual-polarised element.</param>
    /// <exception cref="InputException">The standard has no codebook for this array.</exception>
    public static BeamLayout For(AntennaArray array, string scheme, bool allowTwoPorts = false) =>
        array.Polarizations == 2 && (Allowed.Contains((array.Columns, array.Rows)) || (allowTwoPorts && array.Elements == 1))
            ? new BeamLayout(array.Columns, array.Rows)
            : throw new InputException(
                $"schemes: {scheme} has no codebook for {array.Columns} columns, {array.Rows} rows and {array.Polarizations} polarizations; "
                + $"set polarizations to 2 and columns x rows to one of {string.Join(", ", Allowed.Select(shape => $"{shape.Columns}x{shape.Rows}"))}");

    /// <summary>Writes v(l, m), scaled to unit norm.</summary>
    public void Beam(int l, int m, ComplexSpan elements)
    {
        for (int column = 0; column < Columns; column++)
        {
            Phasors.Fill(
                Scalars.Phasor(2 * Math.PI * l * column / (ColumnOversampling * Columns)) / Math.Sqrt(Elements),
                2 * Math.PI * m / (RowOversampling * Rows),
                elements.Slice(column * Rows, Rows));
        }
    }

    /// <summary>Orthonormal rows over the ports: the group's L beams on the first polarisation, then on the second.</summary>
    public ComplexMatrix Basis(BeamGroup group) => Basis([.. group.Members.Select(n => Indices(group.ColumnShift, group.RowShift, n))]);

    /// <summary>As for a group, for any beams (l, m).</summary>
    public ComplexMatrix Basis((int L, int M)[] beams)
    {
        var basis = new ComplexMatrix(2 * beams.Length, Ports);
        for (int i = 0; i < beams.Length; i++)
        {
            Beam(beams[i].L, beams[i].M, basis.Row(i).Slice(0, Elements));
            basis.Row(beams.Length + i).Slice(Elements, Elements).CopyFrom(basis.Row(i).Slice(0, Elements));
        }

        return basis;
    }

    /// <summary>The group of so many beams that holds the most energy of the rows of <paramref name="wanted"/>.</summary>
    public BeamGroup Strongest(ComplexMatrix wanted, int count)
    {
        (double Energy, BeamGroup? Group) best = (-1, null);
        for (int shift = 0; shift < ColumnOversampling * RowOversampling; shift++)
        {
            var all = new BeamGroup(shift / RowOversampling, shift % RowOversampling, [.. Enumerable.Range(0, Elements)]);
            ComplexMatrix inner = RowProducts.Cross(Basis(all), wanted);
            double[] energy = [.. all.Members.Select(n => inner.Row(n).Energy() + inner.Row(Elements + n).Energy())];
            int[] members = [.. all.Members.OrderByDescending(n => energy[n]).Take(count).Order()];

            // Of groups that hold about the same, the one that gathers it on one beam needs the fewest coefficients.
            double held = members.Sum(n => energy[n]) + (0.05 * energy.Max());
            best = held > best.Energy ? (held, all with { Members = members }) : best;
        }

        return best.Group!;
    }

    /// <summary>Appends i11 and i12.</summary>
    public void Write(BeamGroup group, BitReport report)
    {
        report.AppendChoice(group.ColumnShift, ColumnOversampling);
        report.AppendChoice(group.RowShift, RowOversampling);
        report.AppendSubset(group.Members, Elements);
    }

    public BeamGroup Read(BitReport report, ref int position, int count) => new(
        report.ReadChoice(ref position, ColumnOversampling), report.ReadChoice(ref position, RowOversampling), report.ReadSubset(ref position, count, Elements));

    private (int L, int M) Indices(int columnShift, int rowShift, int n) =>
        ((ColumnOversampling * (n % Columns)) + columnShift, (RowOversampling * (n / Columns)) + rowShift);
}
