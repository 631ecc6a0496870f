using System.Numerics;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>One pilot's beam, of unit energy on its comb.</summary>
/// <param name="Mode">The polarisation mode that it measures.</param>
/// <param name="Sent">1 × rank: its coefficients v in that mode.</param>
/// <param name="Measures">1 × rank: the row v M that gives its value from that mode's coefficients.</param>
/// <param name="Reference">The multiple of the reference beam that is added, to make the expected value zero.</param>
/// <param name="Variance">The expected energy of its value, without noise.</param>
internal sealed record Beam(int Mode, ComplexMatrix Sent, ComplexMatrix Measures, Complex Reference, double Variance);

/// <summary>The beams of one report: a reference along the estimate, and others along its largest errors.</summary>
/// <remarks>
/// A beam with coefficients v, cut down to a comb, measures v M x and has the energy v M vᴴ, where M is the basis's Gram matrix
/// on the comb. Delays that alias on the comb make M differ from a multiple of I, and the filter is told exactly that.
/// </remarks>
internal sealed class Probe
{
    private const int ReferenceIterations = 4;
    private const int ErrorIterations = 1;

    private readonly IReadOnlyList<ModeFilter> _modes;
    private readonly StateBasis _basis;
    private readonly PolarizationModes _polarization;

    // M; null on the whole band, where it is I.
    private readonly ComplexMatrix? _gram;

    /// <summary>
    /// Chooses the reference beam, and fixes the channel's free common factor by it: from here on, the filter describes the
    /// channel that gives the reference its expected size and phase zero.
    /// </summary>
    /// <remarks>
    /// With the common phase unknown, all that is known is S = x̂ x̂ᴴ + P. The reference r is its leading eigenvector. Conditioning
    /// on r x = √λ, with λ = r S rᴴ, gives x̂ = S rᴴ / √λ and P = S - x̂ x̂ᴴ. S stays as it was, so no knowledge is invented.
    /// </remarks>
    /// <param name="filter">It has a basis of rank 1 or more.</param>
    /// <param name="comb">Where the pilots are sent.</param>
    /// <param name="gram">M, or null for the whole band.</param>
    public Probe(DownlinkFilter filter, Comb comb, ComplexMatrix? gram)
    {
        _modes = filter.Modes;
        _basis = filter.Model.Basis;
        _polarization = filter.Polarizations[0];
        Comb = comb;
        _gram = gram;
        Reference = Enumerable.Range(0, _modes.Count).Select(Leading).MaxBy(beam => beam.Variance)!;
        Complex expected = Reference.Measures.Row(0).Dot(_modes[Reference.Mode].Mean);
        Confidence = Math.Min(1, expected.Energy() / Reference.Variance);
        for (int mode = 0; mode < _modes.Count; mode++)
        {
            _modes[mode].ScaleMean(Scalars.Phasor(-expected.Phase));
            _modes[mode].Doubt(mode == Reference.Mode ? 0 : Confidence);
        }

        _modes[Reference.Mode].Update([Reference.Measures], [1 / Math.Sqrt(Reference.Variance)], [1 / Reference.Variance]);
    }

    public Comb Comb { get; }

    public Beam Reference { get; }

    /// <summary>The share of the reference's expected energy that the estimate had predicted: 0 from a cold start.</summary>
    public double Confidence { get; }

    /// <summary>At most <paramref name="count"/> beams with uncorrelated values of zero mean, by falling variance.</summary>
    public Beam[] AlongErrors(int count)
    {
        IEnumerable<Beam> ofAllModes = Enumerable.Range(0, _modes.Count).SelectMany(mode => AlongErrors(mode, count));
        return [.. ofAllModes.OrderByDescending(beam => beam.Variance).Take(count)];
    }

    /// <summary>The pilots of the reference and then of the given beams.</summary>
    public DownlinkPilots Pilots(Beam[] beams) => DownlinkPilots.Beamformed(
        (1 + beams.Length) * Comb.Share,
        downlink => Deliver(beams, downlink),
        () => [Weights(Reference), .. beams.Select(Weights)]);

    private ComplexMatrix Measures(ComplexMatrix sent) => _gram is null ? sent.Clone() : Gemm.Product(sent, _gram);

    /// <summary>The leading eigenvector of one mode's S, by power iteration, as a beam.</summary>
    private Beam Leading(int mode)
    {
        using var scope = new MatrixScope();
        ComplexMatrix error = _modes[mode].Error(scope);
        ComplexSpan mean = _modes[mode].Mean;
        var conjugateMean = new ComplexMatrix(1, mean.Length);
        conjugateMean.Row(0).AssignConjugate(1, mean);

        // While little is known, the basis's first vector is the better start.
        ComplexMatrix sent = conjugateMean.Clone();
        sent[0, 0] += sent.Energy() > error[0, 0].Real ? 0 : 2 * Math.Sqrt(error[0, 0].Real);
        for (int i = 0; i < ReferenceIterations; i++)
        {
            sent.Scale(1 / Math.Sqrt(sent.Energy()));
            Complex along = sent.Row(0).Dot(mean);
            sent = sent.RowTimes(error);
            sent.AddScaled(along, conjugateMean);
        }

        ComplexMatrix measures = Measures(sent);
        double norm = Math.Sqrt(measures.Row(0).DotConjugate(sent.Row(0)).Real);
        sent.Scale(1 / norm);
        measures.Scale(1 / norm);
        double unknown = measures.RowTimes(error).Row(0).DotConjugate(measures.Row(0)).Real;
        return new Beam(mode, sent, measures, 0, measures.Row(0).Dot(mean).Energy() + unknown);
    }

    private List<Beam> AlongErrors(int mode, int count)
    {
        using var scope = new MatrixScope();
        ComplexMatrix error = _modes[mode].Error(scope);
        ComplexMatrix sent = DominantRows.Of(error, count, ErrorIterations);
        ComplexMatrix measures = Measures(sent);

        // With Rᴴ R the covariance of the values, the rows of R⁻ᴴ combine them into uncorrelated ones of variance 1.
        ComplexMatrix covariance = scope.Product(scope.Product(measures, error), scope.Transposed(measures, conjugate: true));
        Cholesky cholesky = Cholesky.ForThisThread;
        List<Beam> beams = [];
        if (sent.Rows == 0 || !cholesky.TryFactor(covariance, 1e-12 * covariance.Trace()))
        {
            return beams;
        }

        sent = scope.Product(cholesky.InverseLower, sent);
        measures = scope.Product(cholesky.InverseLower, measures);
        for (int i = 0; i < sent.Rows; i++)
        {
            Complex added = -measures.Row(i).Dot(_modes[mode].Mean) / Math.Sqrt(Reference.Variance);
            Complex overlap = mode == Reference.Mode ? measures.Row(i).DotConjugate(Reference.Sent.Row(0)) : 0;
            double own = measures.Row(i).DotConjugate(sent.Row(i)).Real;
            double energy = own + added.Energy() + (2 * (overlap * Complex.Conjugate(added)).Real);

            // The rounding error that fixing the reference leaves in P is no error of the channel's.
            if (energy > 0 && 1 / energy > 1e-13 * Reference.Variance)
            {
                double scale = 1 / Math.Sqrt(energy);
                beams.Add(new Beam(mode, Scaled(scale, sent.Row(i)), Scaled(scale, measures.Row(i)), scale * added, 1 / energy));
            }
        }

        return beams;
    }

    private static ComplexMatrix Scaled(double factor, ComplexSpan values)
    {
        var row = new ComplexMatrix(1, values.Length);
        row.Row(0).Assign(factor, values);
        return row;
    }

    /// <summary>The air: Σ weight · channel for each beam, without writing the weights out.</summary>
    private ComplexMatrix Deliver(Beam[] beams, ComplexMatrix downlink)
    {
        ComplexMatrix byMode = _polarization.ToModes(_basis.Analyse(Comb.Keep(downlink)));
        Complex reference = Reference.Sent.Row(0).Dot(byMode.Row(Reference.Mode));
        var values = new ComplexMatrix(1, 1 + beams.Length);
        values[0, 0] = reference;
        for (int i = 0; i < beams.Length; i++)
        {
            values[0, i + 1] = beams[i].Sent.Row(0).Dot(byMode.Row(beams[i].Mode)) + (beams[i].Reference * reference);
        }

        return values;
    }

    /// <summary>A beam as it is transmitted, frequencies × ports: the conjugate of the response that it matches.</summary>
    private ComplexMatrix Weights(Beam beam)
    {
        var byMode = new ComplexMatrix(_modes.Count, _basis.Rank);
        byMode.Row(beam.Mode).CopyFrom(beam.Sent.Row(0));
        byMode.Row(Reference.Mode).Add(beam.Reference, Reference.Sent.Row(0));
        ComplexMatrix bySlant = Gemm.AdjointProduct(byMode, _polarization.Vectors);
        return Comb.Keep(_basis.Synthesise(bySlant)).Conjugate();
    }
}
