using FddMimo.Channels;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// The leading eigenvectors Q of a profile's covariance, over the band and the elements of one polarisation. The filter's state is
/// the downlink's coefficients on them. Each is a real combination of some of the profile's points, and is never written out.
/// </summary>
internal sealed class StateBasis
{
    // The rank is at most this, or the number of components if the setting "paths" allows more.
    private const int UsualRank = 64;

    // The eigenvectors are sought in the span of so many points each, chosen as ComponentBasis chooses them.
    private const double PointsPerRank = 1.5;

    // A point with less than this share of its energy outside the others' span adds only rounding error.
    private const double Dependent = 1e-7;

    // Eigenvalues below this share of the largest are left out.
    private const double DynamicRange = 1e-7;

    private readonly RadioLink _link;
    private readonly ComponentSet _chosen;

    // Rank × chosen points, and its transpose: the weights that make each basis vector.
    private readonly RealMatrix _mixing;
    private readonly RealMatrix _mixingTransposed;

    // The inner products of the chosen points' steering vectors, and of their delay phasors.
    private RealMatrix? _arrayOverlaps;
    private RealMatrix? _bandOverlaps;

    private StateBasis(RadioLink link, PhaseSteps[] chosen, RealMatrix mixing, double[] variances)
    {
        _link = link;
        _chosen = new ComponentSet(link, chosen);
        _mixing = mixing;
        _mixingTransposed = mixing.Transposed();
        Variances = variances;
    }

    public int Rank => Variances.Length;

    /// <summary>The most rows that <see cref="RowsAcrossElements"/> gives.</summary>
    public int MostRowsAcrossElements => _chosen.Count;

    /// <summary>The coefficients' expected energies, largest first, for all polarisations together.</summary>
    public double[] Variances { get; }

    /// <summary>The basis, and the loadings L: rank × points, each point's coefficients times the root of its energy.</summary>
    public static (StateBasis Basis, RealMatrix Loadings) Of(RadioLink link, ScatteringProfile profile)
    {
        using var scope = new MatrixScope();
        IReadOnlyList<ScatteringPoint> points = profile.Points;
        int mostRank = Math.Max(UsualRank, profile.Scatterers.Components.Count);
        PhaseSteps[] steps = [.. points.Select(point => point.Steps)];
        double[] leftover = [.. points.Select(point => point.Energy)];
        double[] amplitudes = Array.ConvertAll(leftover, Math.Sqrt);
        var overlaps = new ComponentOverlaps(link, steps);
        RealMatrix loadings = scope.LendReal().Reset(Math.Min((int)(PointsPerRank * mostRank), steps.Length), steps.Length);
        List<int> chosen = Semidefinite.PartialFactor(
            leftover,
            (point, row) =>
            {
                row.Add(amplitudes[point], amplitudes);
                overlaps.Multiply(point, row);
            },
            steps.Length,
            Dependent,
            loadings);

        var eigen = new SymmetricEigen(scope.Product(loadings, loadings.Transposed(scope.LendReal())));
        double[] variances = [.. eigen.Values.Take(mostRank).TakeWhile(value => value > DynamicRange * eigen.Values[0])];
        RealMatrix rotation = eigen.Vectors.Truncate(variances.Length);
        RealMatrix mixing = RealGemm.Product(rotation, ComponentBasis.Mixing(loadings, chosen, amplitudes));
        var basis = new StateBasis(link, [.. chosen.Select(point => steps[point])], mixing, variances);
        return (basis, RealGemm.Product(rotation, loadings));
    }

    /// <summary>Qᴴ h: the coefficients, rank × polarisations, of a response of frequencies × ports.</summary>
    public ComplexMatrix Analyse(ComplexMatrix response) => RealGemm.Product(_mixing, _chosen.Analyse(response));

    /// <summary>Q x: the response, frequencies × ports, with the given coefficients of rank × polarisations.</summary>
    public ComplexMatrix Synthesise(ComplexMatrix coefficients) => _chosen.Synthesise(RealGemm.Product(_mixingTransposed, coefficients));

    /// <summary>Qᴴ Q′, which turns the coefficients on another basis Q′ into coefficients on this one.</summary>
    public RealMatrix From(StateBasis other)
    {
        using var scope = new MatrixScope();
        var overlaps = new ComponentOverlaps(_link, [.. other._chosen.Steps, .. _chosen.Steps]);
        int others = other._chosen.Count;
        var row = new double[others + _chosen.Count];
        RealMatrix cross = scope.LendReal().Reset(_chosen.Count, others);
        for (int k = 0; k < _chosen.Count; k++)
        {
            Array.Fill(row, 1);
            overlaps.Multiply(others + k, row);
            row.AsSpan(0, others).CopyTo(cross.Row(k));
        }

        return RealGemm.Product(scope.Product(_mixing, cross), other._mixingTransposed);
    }

    /// <summary>Qᴴ Π Q, for the projection Π on a comb's frequencies.</summary>
    public ComplexMatrix GramOn(Comb comb)
    {
        using var scope = new MatrixScope();
        ComplexMatrix delays = scope.Zeros(comb.Count, _chosen.Count);
        for (int i = 0; i < comb.Count; i++)
        {
            delays.Row(i).CopyFrom(_chosen.Delays.Row(comb.Frequency(i)));
        }

        ComplexMatrix gram = scope.AdjointProduct(delays, delays);
        _arrayOverlaps ??= Tabulate(_chosen.Overlaps.MultiplyAcrossArray);
        MultiplyEntries(gram, _arrayOverlaps);
        return scope.TransposedCongruence(_mixing, gram).Clone().Conjugate();
    }

    /// <summary>Elements × elements: the sum over the band of E[conj(h_m) h_n], for h = Q x with the given E[x xᴴ].</summary>
    public ComplexMatrix AcrossElements(ComplexMatrix covariance)
    {
        using var scope = new MatrixScope();
        return Gemm.AdjointProduct(_chosen.Steering, scope.Product(BandMoments(scope, covariance), _chosen.Steering));
    }

    /// <summary>The same as rows e over the elements, with Σ eᴴ e that matrix.</summary>
    public ComplexMatrix RowsAcrossElements(ComplexMatrix covariance)
    {
        using var scope = new MatrixScope();
        return Gemm.Product(Semidefinite.Factor(BandMoments(scope, covariance)), _chosen.Steering);
    }

    private static void MultiplyEntries(ComplexMatrix matrix, RealMatrix factors)
    {
        for (int k = 0; k < matrix.Rows; k++)
        {
            matrix.Row(k).Assign(factors.Row(k), matrix.Row(k));
        }
    }

    /// <summary>The matrix of one kind of overlap between the chosen points.</summary>
    private RealMatrix Tabulate(Action<int, Span<double>> multiplyRow)
    {
        var overlaps = new RealMatrix(_chosen.Count, _chosen.Count);
        for (int k = 0; k < overlaps.Rows; k++)
        {
            overlaps.Row(k).Fill(1);
            multiplyRow(k, overlaps.Row(k));
        }

        return overlaps;
    }

    /// <summary>E[conj(g_k) g_l] of the chosen points' gains g, times the overlap of the two delays, which sums over the band.</summary>
    private ComplexMatrix BandMoments(MatrixScope scope, ComplexMatrix covariance)
    {
        ComplexMatrix moments = scope.TransposedCongruence(_mixingTransposed, covariance);
        _bandOverlaps ??= Tabulate(_chosen.Overlaps.MultiplyAlongBand);
        MultiplyEntries(moments, _bandOverlaps);
        return moments;
    }
}
