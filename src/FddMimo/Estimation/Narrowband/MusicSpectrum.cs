using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Narrowband;

/// <summary>
/// The MUSIC null spectrum D(ω): the share of a steering vector outside the signal subspace, a trigonometric polynomial.
/// MUSIC takes its deepest dips. Root-MUSIC takes its roots nearest the real axis, which also parts two paths under one dip.
/// </summary>
internal sealed class MusicSpectrum
{
    [ThreadStatic]
    private static Complex[]? _grid;

    private readonly int _paths, _length;

    // Rows 0 to 2 hold the coefficients of exp(j k ω), for k from 1 - length up, in D and in its two derivatives.
    private readonly ComplexMatrix _coefficients, _powers;

    /// <param name="signal">Orthonormal rows that span the paths' steering vectors.</param>
    public MusicSpectrum(ComplexMatrix signal)
    {
        (_paths, _length) = (signal.Rows, signal.Columns);
        ReadOnlySpan<double> captured = Periodogram.Power(signal, Fft.LengthFor(2 * _length));
        var lags = new Complex[captured.Length];
        for (int k = 0; k < lags.Length; k++)
        {
            lags[k] = 1 - (captured[k] / _length);
        }

        Fft.Forward(lags);
        (_coefficients, _powers) = (new ComplexMatrix(3, (2 * _length) - 1), new ComplexMatrix(1, (2 * _length) - 1));
        for (int k = 1 - _length, i = 0; k < _length; k++, i++)
        {
            Complex value = lags[k & (lags.Length - 1)] / lags.Length;
            (_coefficients[0, i], _coefficients[1, i], _coefficients[2, i]) = (value, value * new Complex(0, k), value * (-(double)k * k));
        }
    }

    /// <summary>One spatial frequency per row of the subspace, or fewer if the spectrum has too few dips.</summary>
    public double[] Frequencies(bool byRoots)
    {
        // One long transform gives D on a grid at least 12 times finer than a beam. It is negated, so that dips are peaks.
        Span<Complex> spectrum = Buffers.Take(ref _grid, Fft.LengthFor(12 * _length));
        spectrum.Clear();
        int mask = spectrum.Length - 1;
        for (int k = 1 - _length, i = 0; k < _length; k++, i++)
        {
            spectrum[-k & mask] = -_coefficients[0, i];
        }

        Fft.Forward(spectrum);
        var peaks = new List<(double Height, int Bin)>();
        for (int k = 0; k <= mask; k++)
        {
            if (spectrum[k].Real > spectrum[(k - 1) & mask].Real && spectrum[k].Real >= spectrum[(k + 1) & mask].Real)
            {
                peaks.Add((spectrum[k].Real, k));
            }
        }

        double[] dips = [.. peaks.OrderByDescending(peak => peak.Height).Take(_paths).Select(peak => Scalars.WrapAngle(2 * Math.PI * peak.Bin / (mask + 1)))];
        return byRoots ? Roots(dips) : Array.ConvertAll(dips, Descend);
    }

    private double Descend(double frequencyRad)
    {
        for (int step = 0; step < 8; step++)
        {
            (_, Complex slope, Complex bend) = Evaluate(frequencyRad);
            double move = bend.Real > 0 ? Math.Clamp(-slope.Real / bend.Real, -1.0 / _length, 1.0 / _length) : 0;
            frequencyRad += move;
            if (Math.Abs(move) * _length < 1e-6)
            {
                break;
            }
        }

        return frequencyRad;
    }

    /// <summary>Roots near the real axis make dips, so only those are sought: under each dip one, and then a second with the first divided out.</summary>
    private double[] Roots(double[] dips)
    {
        var roots = new List<Complex>();
        foreach (double start in dips.Concat(dips))
        {
            // Once there are enough roots, a search that strays well beyond the farthest of them cannot displace it.
            double reach = roots.Count < _paths ? 6 : Math.Min(6, 0.5 + (3 * _length * roots.Select(known => Math.Abs(known.Imaginary)).Order().ElementAt(_paths - 1)));
            if (Root(new Complex(start + (0.01 / _length), 0.1 / _length), roots, reach / _length) is Complex root)
            {
                roots.Add(root);
            }
        }

        return [.. roots.OrderBy(root => Math.Abs(root.Imaginary)).Take(_paths).Select(root => root.Real)];
    }

    /// <summary>Ostrowski's square-root iteration on D, less the known roots and their mirror images.</summary>
    private Complex? Root(Complex at, List<Complex> known, double farthest)
    {
        for (int step = 0; step < 40 && Math.Abs(at.Imaginary) < farthest; step++)
        {
            (Complex value, Complex slope, Complex bend) = Evaluate(at);
            if (value.Energy() < 1e-27)
            {
                return at;
            }

            Complex first = slope / value, second = (first * first) - (bend / value);
            foreach (Complex root in known)
            {
                var offset = new Complex(Scalars.WrapAngle(at.Real - root.Real), at.Imaginary);
                Complex above = 1 / (offset - new Complex(0, root.Imaginary)), below = 1 / (offset + new Complex(0, root.Imaginary));
                (first, second) = (first - above - below, second - (above * above) - (below * below));
            }

            Complex size = Complex.Sqrt(second), move = 1 / ((size * Complex.Conjugate(first)).Real >= 0 ? size : -size);
            double reach = move.Magnitude * _length;
            at -= reach > 2 ? move * (2 / reach) : move;
            if (reach < 1e-4)
            {
                return at;
            }
        }

        return null;
    }

    private (Complex Value, Complex Slope, Complex Bend) Evaluate(Complex frequencyRad)
    {
        ComplexSpan powers = _powers.Row(0);
        Phasors.Fill(Complex.Exp(Complex.ImaginaryOne * (1 - _length) * frequencyRad), frequencyRad.Real, powers, decay: frequencyRad.Imaginary);
        return (powers.Dot(_coefficients.Row(0)), powers.Dot(_coefficients.Row(1)), powers.Dot(_coefficients.Row(2)));
    }
}
