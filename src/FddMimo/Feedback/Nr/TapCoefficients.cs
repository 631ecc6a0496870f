using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Nr;

/// <summary>
/// The quantised coefficients of Releases 16 and 17, on taps × beams with the first polarisation's beams first. A position
/// is tap × beams + beam. The strongest is 1; the others have a 16-PSK phase and an amplitude relative to their polarisation's.
/// </summary>
internal sealed class TapCoefficients
{
    private const int Phases = 16, Amplitudes = 8, References = 16;
    private const int Absent = -1;

    private readonly int _beams;
    private readonly int[] _amplitude, _phase;

    // k1 of the polarisation that does not hold the strongest coefficient.
    private int _reference = 1;

    private TapCoefficients(int taps, int beams, int strongest)
    {
        (_beams, Strongest, _phase) = (beams, strongest, new int[taps * beams]);
        _amplitude = [.. Enumerable.Range(0, taps * beams).Select(position => position == strongest ? Amplitudes - 1 : Absent)];
    }

    public int Strongest { get; }

    /// <summary>The positions of the Knz non-zero coefficients, increasing.</summary>
    public IEnumerable<int> Present => Enumerable.Range(0, _amplitude.Length).Where(position => _amplitude[position] != Absent);

    /// <summary>Keeps at most <paramref name="limit"/> of the values (taps × beams), leaving out those that are nearer to zero than to any level.</summary>
    /// <param name="values">In any unit.</param>
    /// <param name="strongest">The position of the largest.</param>
    /// <param name="limit">K0.</param>
    public static TapCoefficients Quantize(ComplexMatrix values, int strongest, int limit)
    {
        int beams = values.Columns;
        var result = new TapCoefficients(values.Rows, beams, strongest);
        Complex unit = values[strongest / beams, strongest % beams];
        Complex[] relative = [.. Enumerable.Range(0, values.Rows * beams).Select(position => unit == 0 ? 0 : values[position / beams, position % beams] / unit)];
        int[] kept = [.. Enumerable.Range(0, relative.Length).Where(position => position != strongest).OrderByDescending(position => relative[position].Energy()).Take(limit - 1)];
        var sizes = new double[relative.Length];
        foreach (int position in kept)
        {
            result._phase[position] = ((int)Math.Round(relative[position].Phase / (2 * Math.PI) * Phases) + Phases) % Phases;
            sizes[position] = (relative[position] * Scalars.Phasor(-2 * Math.PI * result._phase[position] / Phases)).Real;
        }

        double Round(int reference)
        {
            result._reference = reference;
            double error = 0;
            foreach (int position in kept)
            {
                // Levels are √2 apart, so the midpoint between two lies 0.543 of the way up in decibels.
                double size = sizes[position] / result.Reference(position);
                result._amplitude[position] = size < Level(0) / 2 ? Absent : (int)Math.Clamp(Math.Floor((2 * Math.Log2(size)) + 8 - 0.543), 0, Amplitudes - 1);
                error += Math.Pow(sizes[position] - result.Size(position), 2);
            }

            return error;
        }

        Round(Enumerable.Range(1, References - 1).MinBy(Round));
        return result;
    }

    /// <summary>The position of the largest of taps × beams.</summary>
    public static int Largest(ComplexMatrix values) =>
        Enumerable.Range(0, values.Rows * values.Columns).MaxBy(position => values[position / values.Columns, position % values.Columns].Energy());

    /// <summary>Reads the bitmap, i17, as the positions that it marks.</summary>
    public static int[] ReadBitmap(BitReport report, ref int position, int size)
    {
        List<int> present = [];
        for (int i = 0; i < size; i++)
        {
            if (report.Read(ref position, 1) == 1)
            {
                present.Add(i);
            }
        }

        return [.. present];
    }

    /// <summary>Reads what <see cref="WriteValues"/> wrote.</summary>
    public static TapCoefficients ReadValues(BitReport report, ref int position, int taps, int beams, int[] present, int strongest)
    {
        var result = new TapCoefficients(taps, beams, strongest) { _reference = report.ReadChoice(ref position, References) };
        foreach (int i in present.Where(i => i != strongest))
        {
            (result._amplitude[i], result._phase[i]) = (report.ReadChoice(ref position, Amplitudes), report.ReadChoice(ref position, Phases));
        }

        return result;
    }

    /// <summary>Taps × subbands: exp(j 2π t n3 / N3).</summary>
    public static ComplexMatrix TapPhasors(int[] taps, int subbands)
    {
        var phasors = new ComplexMatrix(taps.Length, subbands);
        for (int i = 0; i < taps.Length; i++)
        {
            Phasors.Fill(1, 2 * Math.PI * taps[i] / subbands, phasors.Row(i));
        }

        return phasors;
    }

    public void WriteBitmap(BitReport report)
    {
        foreach (int amplitude in _amplitude)
        {
            report.Append(amplitude == Absent ? 0u : 1u, 1);
        }
    }

    /// <summary>Appends the weaker polarisation's k1, then k2 and c of each coefficient but the strongest.</summary>
    public void WriteValues(BitReport report)
    {
        report.AppendChoice(_reference, References);
        foreach (int position in Present.Where(position => position != Strongest))
        {
            report.AppendChoice(_amplitude[position], Amplitudes);
            report.AppendChoice(_phase[position], Phases);
        }
    }

    /// <summary>Taps × beams.</summary>
    public ComplexMatrix Values()
    {
        var values = new ComplexMatrix(_amplitude.Length / _beams, _beams);
        foreach (int position in Present)
        {
            values[position / _beams, position % _beams] = Size(position) * Scalars.Phasor(2 * Math.PI * _phase[position] / Phases);
        }

        return values;
    }

    /// <summary>Subbands × beams: the coefficients summed over the given taps, not normalised.</summary>
    public ComplexMatrix OverSubbands(int[] taps, int subbands) => Gemm.Product(TapPhasors(taps, subbands).Transposed(), Values());

    private static double Level(int amplitude) => double.Exp2((amplitude - 7) / 2.0);

    private double Size(int position) => _amplitude[position] == Absent ? 0 : Reference(position) * Level(_amplitude[position]);

    private double Reference(int position) => 2 * (position % _beams) / _beams == 2 * (Strongest % _beams) / _beams ? 1 : double.Exp2((_reference - 15) / 4.0);
}
