namespace FddMimo.Feedback.Phase;

/// <summary>Phases against the strongest path's, which costs no bits: a common phase affects no rate.</summary>
internal sealed class RelativePhaseCode : IPhaseCode
{
    private readonly double[] _powers;
    private readonly int _reference;
    private readonly AbsolutePhaseCode _others;

    public RelativePhaseCode(double[] powers, int budget)
    {
        _powers = powers;
        _reference = Array.IndexOf(powers, powers.DefaultIfEmpty().Max());
        List<int> bits = [.. BitAllocation.Greedy([.. powers.Where((_, path) => path != _reference)], budget)];
        if (_reference >= 0)
        {
            bits.Insert(_reference, 0);
        }

        _others = new AbsolutePhaseCode(powers, [.. bits]);
    }

    public int[] Bits => _others.Bits;

    public int ControlBits => _others.ControlBits + BitReport.WidthFor(Bits.Length);

    public BitReport Encode(ReadOnlySpan<double> phasesRad)
    {
        double reference = _reference < 0 ? 0 : phasesRad[_reference];
        return _others.Encode([.. phasesRad.ToArray().Select(phase => phase - reference)]);
    }

    public GainPosterior Decode(BitReport report)
    {
        GainPosterior posterior = _others.Decode(report);
        if (_reference >= 0)
        {
            (posterior.Mean[_reference], posterior.Variances[_reference]) = (Math.Sqrt(_powers[_reference]), 0);
        }

        return posterior;
    }
}
