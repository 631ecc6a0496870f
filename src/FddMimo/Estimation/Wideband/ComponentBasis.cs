using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Wideband;

/// <summary>
/// An orthonormal basis, over the elements of one polarisation and the band, for components at the downlink carrier.
/// Gram-Schmidt takes the component with the most energy left each time. With phases referred to the centre of the array
/// all inner products are real and have a closed form, so nothing of the size of a response is orthogonalised.
/// </summary>
internal sealed class ComponentBasis
{
    // A component with less than this share of its energy outside the basis adds only rounding error.
    private const double Dependent = 1e-8;

    private readonly RadioLink _link;

    // Of the chosen components, with unit norm: rank × elements, and rank × frequencies.
    private readonly ComplexMatrix _steering, _delays;

    // Row i holds the weights of the chosen components that make basis vector i.
    private ComplexMatrix _mixing;

    /// <param name="link">The array and the bands.</param>
    /// <param name="geometry">The components.</param>
    /// <param name="energies">Each one's expected energy, over the elements and the band.</param>
    /// <param name="candidates">Only the first so many may join the basis.</param>
    /// <param name="maxRank">The most that do.</param>
    public ComponentBasis(RadioLink link, IReadOnlyList<PathGeometry> geometry, IReadOnlyList<double> energies, int candidates, int maxRank)
    {
        _link = link;
        int count = geometry.Count, limit = Math.Min(candidates, maxRank);
        Leftover = [.. energies];
        ComplexMatrix loadings = new(limit, count), mixing = new(limit, limit);
        List<PathGeometry> chosen = [];
        while (chosen.Count < limit)
        {
            int rank = chosen.Count, pivot = Enumerable.Range(0, candidates).MaxBy(j => Leftover[j]);
            if (!(Leftover[pivot] > 0))
            {
                break;
            }

            ComplexSpan row = loadings.Row(rank), weights = mixing.Row(rank);
            weights[rank] = Math.Sqrt(energies[pivot]);
            for (int j = 0; j < count; j++)
            {
                row[j] = Math.Sqrt(energies[pivot]) * Math.Sqrt(energies[j]) * Overlap(link, geometry[pivot], geometry[j]);
            }

            for (int k = 0; k < rank; k++)
            {
                row.Add(-loadings[k, pivot], loadings.Row(k));
                weights.Add(-loadings[k, pivot], mixing.Row(k));
            }

            row.Scale(1 / Math.Sqrt(Leftover[pivot]));
            weights.Scale(1 / Math.Sqrt(Leftover[pivot]));
            for (int j = 0; j < count; j++)
            {
                double left = Leftover[j] - row[j].Energy();
                Leftover[j] = j != pivot && left > Dependent * energies[j] ? left : 0;
            }

            chosen.Add(geometry[pivot]);
        }

        Loadings = loadings.Truncate(chosen.Count);
        _mixing = new ComplexMatrix(Rank, Rank);
        for (int i = 0; i < Rank; i++)
        {
            _mixing.Row(i).CopyFrom(mixing.Row(i).Slice(0, Rank));
        }

        _steering = UnitSteering(link, chosen);
        _delays = new PathSet(chosen, new ComplexMatrix(Rank, 1)).DelayPhasors(link);
        _delays.Scale(1 / Math.Sqrt(link.Subcarriers));
    }

    public int Rank => Loadings.Rows;

    /// <summary>Each component's energy outside the basis.</summary>
    public double[] Leftover { get; }

    /// <summary>Rank × components: their coefficients, scaled by the roots of their energies.</summary>
    private ComplexMatrix Loadings { get; set; }

    /// <summary>Directions × elements at the downlink carrier, with unit norm and phase zero at the centre of the array.</summary>
    public static ComplexMatrix UnitSteering(RadioLink link, IReadOnlyList<PathGeometry> geometry)
    {
        ComplexMatrix steering = new PathSet(geometry, new ComplexMatrix(geometry.Count, 1)).Steering(link, link.DownlinkHz);
        double halfStep = Math.PI * link.Array.SpacingWavelengths(link.DownlinkHz);
        for (int i = 0; i < geometry.Count; i++)
        {
            double centre = halfStep * ((geometry[i].Horizontal * (link.Array.Columns - 1)) + (geometry[i].Vertical * (link.Array.Rows - 1)));
            steering.Row(i).Assign(Scalars.Phasor(centre) / Math.Sqrt(link.Array.Elements), steering.Row(i));
        }

        return steering;
    }

    /// <summary>Turns the basis so that the coefficients of independent components are uncorrelated.</summary>
    /// <returns>The coefficients' variances, largest first.</returns>
    public double[] Decorrelate()
    {
        var eigen = new RowSvd(RowProducts.Gram(Loadings));
        (_mixing, Loadings) = (Gemm.Product(eigen.Rotation, _mixing), Gemm.Product(eigen.Rotation, Loadings));
        return eigen.Values;
    }

    /// <summary>The coefficients, rank × polarisations, of a response of frequencies × ports.</summary>
    public ComplexMatrix Analyse(ComplexMatrix response)
    {
        ComplexMatrix taps = Gemm.AdjointProduct(_delays.Transposed(), response), inner = new(Rank, _link.Array.Polarizations);
        for (int i = 0; i < Rank; i++)
        {
            for (int p = 0; p < inner.Columns; p++)
            {
                inner[i, p] = taps.Row(i).Slice(p * _steering.Columns, _steering.Columns).DotConjugate(_steering.Row(i));
            }
        }

        return Gemm.Product(_mixing, inner);
    }

    /// <summary>The response, frequencies × ports, with the given coefficients of rank × polarisations.</summary>
    public ComplexMatrix Synthesise(ComplexMatrix coefficients)
    {
        ComplexMatrix gains = Gemm.AdjointProduct(_mixing, coefficients), weighted = new(Rank, _link.Array.Ports);
        for (int i = 0; i < Rank; i++)
        {
            for (int p = 0; p < gains.Columns; p++)
            {
                weighted.Row(i).Slice(p * _steering.Columns, _steering.Columns).Assign(gains[i, p], _steering.Row(i));
            }
        }

        return Gemm.Product(_delays.Transposed(), weighted);
    }

    /// <summary>Rows e over the elements, with Σ e eᴴ the covariance of uncorrelated coefficients summed over the band.</summary>
    public ComplexMatrix Covariance(ReadOnlySpan<double> variances)
    {
        ComplexMatrix scaled = _mixing.Clone();
        for (int i = 0; i < Rank; i++)
        {
            scaled.Row(i).Scale(Math.Sqrt(variances[i]));
        }

        ComplexMatrix moments = Gemm.AdjointProduct(scaled, scaled), delayOverlap = RowProducts.Gram(_delays);
        for (int i = 0; i < Rank; i++)
        {
            moments.Row(i).Assign(delayOverlap.Row(i).Re, moments.Row(i));
        }

        return Gemm.Product(Semidefinite.Factor(moments), _steering);
    }

    private static double Overlap(RadioLink link, PathGeometry a, PathGeometry b)
    {
        double step = 2 * Math.PI * link.Array.SpacingWavelengths(link.DownlinkHz);
        return Phasors.CentredSum(link.Array.Columns, step * (a.Horizontal - b.Horizontal)) * Phasors.CentredSum(link.Array.Rows, step * (a.Vertical - b.Vertical))
            * Phasors.CentredSum(link.Subcarriers, 2 * Math.PI * link.SubcarrierHz * (a.DelayS - b.DelayS)) / link.Array.Elements / link.Subcarriers;
    }
}
