using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Feedback.AngleDelay;

/// <summary>
/// Sends a vector of complex coefficients, up to a common complex factor, in a fixed number of bits. The first is the
/// reference: it is made real and only its rough size is sent. The others are rounded to one common step and arithmetic
/// coded by their expected sizes, so bits go to whichever turn out large. The user tries many common factors and keeps
/// the report nearest in angle to what it measured.
/// </summary>
internal sealed class CoefficientQuantizer
{
    // The user is told each expected energy as one of these levels: half octaves, from 2^-4 squared steps.
    private const int LowestLevel = -8, Levels = 96;

    // In units of the reverse water-filling level: the squared step, and the least expected energy that is worth a pilot.
    private const double StepPerWater = 4, PilotThreshold = 2;

    // In squared steps: the error that one bit is worth, and the most that a part sent as zero is taken to hold.
    private const double BitPrice = 0.1, DeadZone = 0.2;

    // The common factors tried: so many sizes over two octaves, each at so many phases to either side, a fraction of a step apart.
    private const int Sizes = 24, Turns = 4;
    private const double TurnSteps = 0.3;

    private readonly int _budget, _referenceBits;
    private readonly double _step;
    private readonly double[] _expected, _variances, _references;
    private readonly LaplaceCode[] _codes;

    /// <param name="variances">The coefficients' expected energies, largest first; at least one.</param>
    /// <param name="budget">The length of the report.</param>
    /// <param name="noiseVariance">Of each measured coefficient. No precision is spent far below it.</param>
    public CoefficientQuantizer(IReadOnlyList<double> variances, int budget, double noiseVariance)
    {
        _budget = budget;
        _referenceBits = Math.Clamp(BitOperations.Log2((uint)budget) - 2, 0, 8);
        double water = Math.Max(WaterLevel(variances, budget - _referenceBits), Math.Max(noiseVariance / 16, 1e-12 * variances[0]));
        double weakest = Math.Max(PilotThreshold * water, noiseVariance / 4);
        int count = budget < 2 ? 1 : 1 + variances.Skip(1).Take(budget).Count(variance => variance > weakest);
        _step = Math.Sqrt(StepPerWater * water);

        // In squared steps, as the user is told them.
        _variances = [.. variances.Take(count).Select(variance =>
            Math.Pow(2, Math.Clamp(Math.Round(2 * Math.Log2(variance / (_step * _step))), LowestLevel, LowestLevel + Levels - 1) / 2))];
        _codes = [.. _variances.Select(variance => new LaplaceCode(Math.Sqrt(variance / 2)))];

        // The reference's possible sizes are evenly spaced quantiles of a Rayleigh variable.
        int levels = 1 << _referenceBits;
        _references = [.. Enumerable.Range(0, levels).Select(level => Math.Sqrt(-_variances[0] * Math.Log(1 - ((level + 0.5) / levels))))];
        _expected = [.. variances.Take(count)];
    }

    /// <summary>The coefficients that the user has to measure. A reference alone needs no measuring.</summary>
    public int Measured => _codes.Length > 1 ? _codes.Length : 0;

    /// <summary>The downlink bits that give the user their number (8 bits) and their expected sizes, a falling sequence of levels.</summary>
    public int ControlBits => _budget == 0 ? 0 : 8 + BitReport.WidthFor(BitReport.Combinations(Measured + Levels - 1, Measured));

    /// <summary>The user's side.</summary>
    /// <param name="measured">As many values as <see cref="Measured"/>, in any unit.</param>
    public BitReport Encode(ReadOnlySpan<Complex> measured)
    {
        BigInteger first = 0, open = BigInteger.One << (_budget - _referenceBits);
        (int level, int[] values) = Search(measured);
        for (int i = 2; i < values.Length; i++)
        {
            _codes[i / 2].Write(values[i], ref first, ref open);
        }

        var report = new BitReport();
        report.Append((ulong)level, _referenceBits);
        report.AppendWide(first, _budget - _referenceBits);
        return report;
    }

    /// <summary>The base station's side: each coefficient, the reference first, and its error variance, in the units of the expected energies.</summary>
    public (Complex[] Means, double[] Errors) Decode(BitReport report)
    {
        int position = 0, level = (int)report.Read(ref position, _referenceBits);
        BigInteger word = report.ReadWide(ref position, _budget - _referenceBits), open = BigInteger.One << (_budget - _referenceBits);
        var means = new Complex[_codes.Length];
        var errors = new double[_codes.Length];
        means[0] = Measured == 0 ? Math.Sqrt(_expected[0]) : _step * _references[level];
        double rounding = _step * _step / 12, deadZone = DeadZone * _step * _step;
        for (int i = 2; i < 2 * means.Length; i++)
        {
            double prior = _expected[i / 2] / 2;
            bool heard = _codes[i / 2].CanSend(open);
            int value = _codes[i / 2].Read(ref word, ref open);
            means[i / 2] += _step * value * (i % 2 == 0 ? Complex.One : Complex.ImaginaryOne);
            errors[i / 2] += !heard ? prior : value != 0 ? rounding : prior * deadZone / (prior + deadZone);
        }

        return (means, errors);
    }

    /// <summary>The error variance d at which Σ log2(variance / d), over the coefficients above d but the reference, equals the bits.</summary>
    private static double WaterLevel(IReadOnlyList<double> variances, int bits)
    {
        double water = variances[0], logs = 0;
        for (int i = 1; i < variances.Count && (i == 1 || variances[i] > water); i++)
        {
            logs += Math.Log2(variances[i]);
            water = Math.Pow(2, (logs - bits) / i);
        }

        return water;
    }

    /// <summary>The reference's level, and the real and imaginary steps of each coefficient (the first two unused).</summary>
    private (int Level, int[] Values) Search(ReadOnlySpan<Complex> measured)
    {
        (double Score, int Level, int[] Values) best = (0, 0, new int[2 * measured.Length]);
        int[] values = new int[2 * measured.Length];
        double expected = 0, found = 0;
        for (int i = 1; i < measured.Length; i++)
        {
            // The others' mean size relative to their expected ones decides the length of their code.
            double weight = Math.Min(1, _variances[i]);
            (expected, found) = (expected + weight, found + (weight * measured[i].Magnitude / Math.Sqrt(_variances[i])));
        }

        if (measured.IsEmpty || (found == 0 && measured[0] == 0))
        {
            return (best.Level, best.Values);
        }

        double others = Math.Sqrt(_variances.Skip(1).Sum()), size = measured[0].Magnitude;
        double matched = Math.Min(expected / found, _references[^1] / size);
        for (int g = 0; g < Sizes; g++)
        {
            double gain = matched * double.Exp2((2.0 * g / Sizes) - 1);
            int level = Enumerable.Range(0, _references.Length).MinBy(k => Math.Abs(_references[k] - (gain * size)));

            // Turning the reference off the real axis costs as much as turning all the others, whichever is less.
            double reference = _references[level], stride = Math.Min(TurnSteps / Math.Min(gain * size, others), Math.PI / (Turns + 0.5));
            foreach (double magnitude in (ReadOnlySpan<double>)[gain, size > 0 ? reference / size : gain])
            {
                for (int turn = -Turns; turn <= Turns; turn++)
                {
                    double score = Try(measured, magnitude * Scalars.Phasor((turn * stride) - measured[0].Phase), reference, values);
                    if (score > best.Score)
                    {
                        (best, values) = ((score, level, values), best.Values);
                    }
                }
            }
        }

        return (best.Level, best.Values);
    }

    /// <summary>Quantises factor × measured within the budget, and returns the energy of the measurement along the result.</summary>
    private double Try(ReadOnlySpan<Complex> measured, Complex factor, double reference, int[] values)
    {
        double left = _budget - _referenceBits, energy = reference * reference;
        Complex inner = reference * measured[0];
        for (int i = 1; i < measured.Length; i++)
        {
            Complex scaled = factor * measured[i];
            var sent = new Complex(values[2 * i] = Fit(_codes[i], scaled.Real), values[(2 * i) + 1] = Fit(_codes[i], scaled.Imaginary));
            (inner, energy) = (inner + (Complex.Conjugate(sent) * measured[i]), energy + sent.Energy());
        }

        return inner.Energy() / energy;

        int Fit(in LaplaceCode code, double steps)
        {
            int value = code.Quantize(steps, BitPrice);
            while (value != 0 && code.Bits(value) > left)
            {
                value /= 2;
            }

            left -= code.Bits(value);
            return value;
        }
    }
}
