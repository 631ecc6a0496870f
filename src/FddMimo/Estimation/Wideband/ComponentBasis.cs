using System.Runtime.CompilerServices;
using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Wideband;

/// <summary>
/// An orthonormal basis, over the elements of one polarisation and the band, for components at the downlink carrier.
/// Gram-Schmidt takes the component with the most energy left each time. With phases referred to the centre of the array
/// all inner products are real and have a closed form, so this is a real Cholesky factorisation of their matrix, and
/// nothing of the size of a response is orthogonalised.
/// </summary>
internal sealed class ComponentBasis
{
    // A component with less than this share of its energy outside the basis adds only rounding error.
    private const double Dependent = 1e-8;

    [ThreadStatic]
    private static Scratch? _scratch;

    // The components that make the basis.
    private readonly ComponentSet _chosen;

    // Row i holds the weights of the chosen components that make basis vector i.
    private RealMatrix _mixing;

    // The covariance of the basis's coefficients, until it is decorrelated.
    private RealMatrix? _moments;
    private double[] _variances = [];

    /// <param name="link">The array and the bands.</param>
    /// <param name="geometry">The components.</param>
    /// <param name="energies">Each one's expected energy, over the elements and the band.</param>
    /// <param name="candidates">Only the first so many may join the basis.</param>
    /// <param name="maxRank">The most that do.</param>
    public ComponentBasis(
        RadioLink link, IReadOnlyList<PathGeometry> geometry, IReadOnlyList<double> energies, int candidates, int maxRank)
    {
        PhaseSteps[] steps = [.. geometry.Select(path => PhaseSteps.Of(path, link, link.DownlinkHz))];
        double[] amplitudes = [.. energies.Select(Math.Sqrt)];
        var overlaps = new ComponentOverlaps(link, steps);
        void WriteInnerProducts(int component, Span<double> row)
        {
            amplitudes.CopyTo(row);
            row.Scale(amplitudes[component]);
            overlaps.Multiply(component, row);
        }

        Leftover = [.. energies];

        // Rank × components: their coefficients, scaled by the roots of their energies.
        RealMatrix loadings = Work.Real.Reset(Math.Min(candidates, maxRank), steps.Length);
        List<int> chosen = Semidefinite.PartialFactor(Leftover, WriteInnerProducts, candidates, Dependent, loadings);
        _mixing = Mixing(loadings, chosen, amplitudes);
        _moments = RealGemm.Product(loadings, loadings.Transposed(Work.Transposed));
        _chosen = new ComponentSet(link, [.. chosen.Select(i => steps[i])]);
    }

    public int Rank => _mixing.Rows;

    /// <summary>Each component's energy outside the basis.</summary>
    public double[] Leftover { get; }

    private static Scratch Work => _scratch ??= new Scratch();

    /// <summary>Turns the basis so that the coefficients of independent components are uncorrelated.</summary>
    /// <returns>The coefficients' variances, largest first.</returns>
    public double[] Decorrelate()
    {
        if (_moments is not null)
        {
            var eigen = new SymmetricEigen(_moments);
            _mixing = RealGemm.Product(eigen.Vectors, _mixing);
            _variances = Array.ConvertAll(eigen.Values, value => Math.Max(0, value));
            _moments = null;
        }

        return _variances;
    }

    /// <summary>The coefficients, rank × polarisations, of a response of frequencies × ports.</summary>
    public ComplexMatrix Analyse(ComplexMatrix response) => RealGemm.Product(_mixing, _chosen.Analyse(response));

    /// <summary>The response, frequencies × ports, with the given coefficients of rank × polarisations.</summary>
    public ComplexMatrix Synthesise(ComplexMatrix coefficients) =>
        _chosen.Synthesise(RealGemm.Product(_mixing.Transposed(Work.Transposed), coefficients));

    /// <summary>Rows e over the elements, with Σ e eᴴ the covariance of uncorrelated coefficients summed over the band.</summary>
    public ComplexMatrix Covariance(ReadOnlySpan<double> variances) =>
        RealGemm.Product(Semidefinite.Factor(BandMoments(variances)), _chosen.Steering);

    /// <summary>The same covariance as the matrix Eᴴ E of those rows, elements × elements.</summary>
    public ComplexMatrix CovarianceMatrix(ReadOnlySpan<double> variances) =>
        Gemm.AdjointProduct(_chosen.Steering, RealGemm.Product(BandMoments(variances), _chosen.Steering, Work.Complex));

    /// <summary>
    /// The chosen components' gains have the covariance Mᵀ diag(variances) M for the mixing M. The sum over the band multiplies
    /// each of its entries by the overlap of the two delays.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RealMatrix BandMoments(ReadOnlySpan<double> variances)
    {
        RealMatrix moments = Work.Real.Reset(Rank, Rank);
        var weights = new double[Rank];
        for (int i = 0; i < Rank; i++)
        {
            _mixing.CopyColumn(i, 1, weights);
            for (int k = 0; k < weights.Length; k++)
            {
                weights[k] *= variances[k];
            }

            moments.AddCombination(i, weights, _mixing);
            _chosen.Overlaps.MultiplyAlongBand(i, moments.Row(i));
        }

        return moments;
    }

    /// <summary>
    /// Basis vector i is chosen component i, less its parts along the vectors before, divided by the norm of what is left.
    /// </summary>
    public static RealMatrix Mixing(RealMatrix loadings, List<int> chosen, double[] amplitudes)
    {
        var mixing = new RealMatrix(chosen.Count, chosen.Count);
        var weights = new double[chosen.Count];
        for (int i = 0; i < chosen.Count; i++)
        {
            loadings.CopyColumn(chosen[i], -1, weights.AsSpan(0, i));
            mixing[i, i] = amplitudes[chosen[i]];
            mixing.AddCombination(i, weights.AsSpan(0, i), mixing);
            mixing.Row(i).Scale(1 / loadings[i, chosen[i]]);
        }

        return mixing;
    }

    /// <summary>Matrices that no call keeps.</summary>
    private sealed class Scratch
    {
        public RealMatrix Real { get; } = new();

        public RealMatrix Transposed { get; } = new();

        public ComplexMatrix Complex { get; } = new();
    }
}
