using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Narrowband;

/// <summary>
/// The least-squares fit of rows y[n] = Σ g exp(j ω (n - centre)) at given spatial frequencies ω, each row with its own
/// gains. Referring phases to the centre keeps errors in ω out of the gains.
/// </summary>
internal sealed class SinusoidFit
{
    private readonly ComplexMatrix _data, _atoms;
    private readonly double _ridge;

    /// <param name="data">Rows × antennas.</param>
    /// <param name="frequenciesRad">ω, in radians per element.</param>
    /// <param name="ridge">Noise variance over the prior power of a gain. It keeps two nearly equal ω from taking huge opposite gains.</param>
    public SinusoidFit(ComplexMatrix data, double[] frequenciesRad, double ridge)
    {
        int count = frequenciesRad.Length, antennas = data.Columns;
        (_data, FrequenciesRad, _ridge) = (data, frequenciesRad, ridge);
        _atoms = new ComplexMatrix(count, antennas);
        for (int path = 0; path < count; path++)
        {
            Phasors.Fill(Scalars.Phasor(-frequenciesRad[path] * (antennas - 1) / 2), frequenciesRad[path], _atoms.Row(path));
        }

        InverseGram = Inverse(RowProducts.Gram(_atoms), ridge + (1e-13 * antennas));
        Gains = Gemm.Product(InverseGram, RowProducts.Cross(_atoms, data));
        Residual = data.Clone();
        for (int row = 0; row < data.Rows; row++)
        {
            for (int path = 0; path < count; path++)
            {
                Residual.Row(row).Add(-Gains[path, row], _atoms.Row(path));
            }
        }

        Cost = Residual.Energy() + (ridge * Gains.Energy());
    }

    public double[] FrequenciesRad { get; }

    public int Count => FrequenciesRad.Length;

    /// <summary>Paths × rows, at the array's centre.</summary>
    public ComplexMatrix Gains { get; }

    public ComplexMatrix Residual { get; }

    /// <summary>The residual's energy, plus the ridge's penalty.</summary>
    public double Cost { get; }

    private ComplexMatrix InverseGram { get; }

    /// <summary>The same data fitted at other frequencies.</summary>
    public SinusoidFit At(double[] frequenciesRad) => new(_data, frequenciesRad, _ridge);

    /// <summary>
    /// The same frequencies, with the ridge raised until the paths' powers add up to no more than ten times what was received.
    /// Many unresolved rays are fitted best by a few close paths with huge gains that cancel, but only in this band.
    /// </summary>
    public SinusoidFit Tempered()
    {
        SinusoidFit fit = this;
        for (double most = 10 * _data.Energy() / _data.Columns; fit.Gains.Energy() > most;)
        {
            fit = new SinusoidFit(_data, FrequenciesRad, 4 * fit._ridge);
        }

        return fit;
    }

    /// <summary>How much the cost would rise without one path.</summary>
    public double Significance(int path) => Gains.Row(path).Energy() / InverseGram[path, path].Real;

    /// <summary>Damped Gauss-Newton steps on all frequencies at once, with the gains projected out.</summary>
    /// <param name="enough">Stops once a step promises to lower the cost by less than this, or than 0.01 % of it.</param>
    public SinusoidFit Refined(double enough)
    {
        SinusoidFit fit = this;
        double damping = 1e-9, reach = Math.PI / _data.Columns;
        for (int step = 0; step < 30 && damping < 1e3; step++)
        {
            (ComplexMatrix curvature, ComplexMatrix slope) = fit.Linearize();
            for (int path = 0; path < Count; path++)
            {
                curvature[path, path] *= 1 + damping;
            }

            ComplexMatrix move = Gemm.Product(Inverse(curvature, 0), slope);
            double promised = Gemm.AdjointProduct(slope, move)[0, 0].Real;
            if (!(promised > Math.Max(enough, 1e-4 * fit.Cost)))
            {
                break;
            }

            SinusoidFit next = At([.. fit.FrequenciesRad.Select((frequency, path) => frequency + Math.Clamp(move[path, 0].Real, -reach, reach))]);
            (fit, damping) = next.Cost < fit.Cost ? (next, damping / 10) : (fit, Math.Max(0.1, damping * 10));
        }

        return fit;
    }

    /// <summary>The Cramér-Rao bound on the variance of each ω, with the gains unknown, at this fit's values.</summary>
    public double[] CramerRao(double noiseVariance)
    {
        ComplexMatrix inverse = Inverse(Linearize().Curvature, 0);
        return [.. Enumerable.Range(0, Count).Select(path => inverse[path, path].Real is > 0 and double v ? noiseVariance / 2 * v : double.PositiveInfinity)];
    }

    /// <summary>The inverse of A + shift · I, or zero if that is singular.</summary>
    private static ComplexMatrix Inverse(ComplexMatrix a, double shift)
    {
        var inverse = new ComplexMatrix(a.Rows, a.Rows);
        Cholesky factor = Cholesky.ForThisThread;
        if (factor.TryFactor(a, shift))
        {
            factor.Invert(inverse);
        }

        return inverse;
    }

    /// <summary>With D the atoms' derivatives: Re(Dᴴ P⊥ D ∘ conj(g) gᵀ), and Re(conj(g) Dᴴ residual) as a column.</summary>
    private (ComplexMatrix Curvature, ComplexMatrix Slope) Linearize()
    {
        int antennas = _data.Columns;
        var offsets = new double[antennas];
        for (int n = 0; n < antennas; n++)
        {
            offsets[n] = n - ((antennas - 1) / 2.0);
        }

        // The derivative is j times this, which cancels in the curvature.
        var ramps = new ComplexMatrix(Count, antennas);
        for (int path = 0; path < Count; path++)
        {
            ramps.Row(path).Assign(offsets, _atoms.Row(path));
        }

        ComplexMatrix overlap = RowProducts.Cross(_atoms, ramps), explained = Gemm.AdjointProduct(overlap, Gemm.Product(InverseGram, overlap));
        ComplexMatrix curvature = RowProducts.Gram(ramps), pull = RowProducts.Cross(ramps, Residual), slope = new(Count, 1);
        for (int path = 0; path < Count; path++)
        {
            slope[path, 0] = pull.Row(path).DotConjugate(Gains.Row(path)).Imaginary;
            for (int other = 0; other < Count; other++)
            {
                Complex weight = Gains.Row(other).DotConjugate(Gains.Row(path));
                curvature[path, other] = ((curvature[path, other] - explained[path, other]) * weight).Real;
            }
        }

        return (curvature, slope);
    }
}
