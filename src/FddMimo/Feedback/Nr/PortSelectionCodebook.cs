using FddMimo.Numerics;

namespace FddMimo.Feedback.Nr;

/// <summary>
/// Release 17 further enhanced Type II port selection (TS 38.214 clause 5.2.2.2.7): K1 of P beamformed ports, on one or two
/// delay taps. The report is Knz - 1, i12, i16, i18, i17 unless every coefficient is present, then the coefficients.
/// </summary>
internal sealed class PortSelectionCodebook
{
    // Table 5.2.2.2.7-1: M, α and β.
    private static readonly (int Taps, double PortShare, double Density)[] Table =
        [(1, 0.75, 0.5), (1, 1, 0.5), (1, 1, 0.75), (1, 1, 1), (2, 0.5, 0.5), (2, 0.75, 0.5), (2, 1, 0.5), (2, 1, 0.75)];

    private readonly int _selected, _taps, _limit;

    /// <param name="ports">P.</param>
    /// <param name="combination">Null for 2.</param>
    /// <param name="window">N, the taps that a second one is chosen from: 2 or 4, or 1 if there is only one subband.</param>
    /// <exception cref="InputException">The standard does not allow the combination here.</exception>
    public PortSelectionCodebook(int ports, int? combination, int window)
    {
        (_taps, double share, double density) = Combinations.Pick(
            Table,
            combination ?? 2,
            row => !(row is 1 or 6 && ports is 4 or 12) && !(row > 6 && ports == 32) && Table[row - 1].Taps <= window,
            $"fetype2 with {ports} ports{(window == 1 ? " and one subband" : "")}");
        (Ports, Window, _selected) = (ports, _taps == 1 ? 1 : window, (int)(share * ports));
        _limit = (int)Math.Ceiling(density * Size);
    }

    public int Ports { get; }

    /// <summary>The taps that the user measures.</summary>
    public int Window { get; }

    private int Size => _selected * _taps;

    /// <param name="wanted"><see cref="Window"/> × ports: the conjugate of each port's channel at each tap.</param>
    public BitReport Encode(ComplexMatrix wanted)
    {
        int half = Ports / 2;
        int[] taps = _taps == 1 ? [0] : [0, Enumerable.Range(1, Window - 1).MaxBy(tap => wanted.Row(tap).Energy())];
        int[] pairs =
            [.. Enumerable.Range(0, half).OrderByDescending(port => taps.Sum(tap => wanted[tap, port].Energy() + wanted[tap, half + port].Energy())).Take(_selected / 2).Order()];
        var kept = new ComplexMatrix(_taps, _selected);
        for (int position = 0; position < Size; position++)
        {
            kept[position / _selected, position % _selected] = wanted[taps[position / _selected], Port(pairs, position % _selected)];
        }

        TapCoefficients coefficients = TapCoefficients.Quantize(kept, TapCoefficients.Largest(kept), _limit);
        int count = coefficients.Present.Count();
        var report = new BitReport();
        report.AppendChoice(count - 1, _limit);
        report.AppendSubset(pairs, half);
        report.AppendChoice(Math.Max(0, taps[^1] - 1), Window - 1);
        report.AppendChoice(coefficients.Strongest, Size);
        if (count < Size)
        {
            coefficients.WriteBitmap(report);
        }

        coefficients.WriteValues(report);
        return report;
    }

    /// <summary>
    /// <see cref="Window"/> × ports, zero where nothing was reported. Subband t's precoder is Σ row(n) exp(j 2π t n / N3), scaled to unit norm.
    /// </summary>
    public ComplexMatrix Decode(BitReport report)
    {
        int position = 0, count = report.ReadChoice(ref position, _limit) + 1;
        int[] pairs = report.ReadSubset(ref position, _selected / 2, Ports / 2);
        int[] taps = _taps == 1 ? [0] : [0, report.ReadChoice(ref position, Window - 1) + 1];
        int strongest = report.ReadChoice(ref position, Size);
        int[] present = count < Size ? TapCoefficients.ReadBitmap(report, ref position, Size) : [.. Enumerable.Range(0, Size)];
        ComplexMatrix kept = TapCoefficients.ReadValues(report, ref position, _taps, _selected, present, strongest).Values(), all = new(Window, Ports);
        foreach (int i in present)
        {
            all[taps[i / _selected], Port(pairs, i % _selected)] = kept[i / _selected, i % _selected];
        }

        return all;
    }

    private int Port(int[] pairs, int selected) => pairs[selected % pairs.Length] + (selected / pairs.Length * Ports / 2);
}
