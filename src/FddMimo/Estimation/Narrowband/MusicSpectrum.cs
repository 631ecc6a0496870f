using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Narrowband;

/// <summary>
/// The MUSIC null spectrum D(ω): the share of a steering vector outside the signal subspace, a trigonometric polynomial.
/// MUSIC takes its deepest dips. Root-MUSIC takes its roots nearest the real axis, which also parts two paths under one dip.
/// </summary>
internal sealed class MusicSpectrum
{
    private readonly int _paths, _length;
    private readonly double[] _captured;

    // Rows 0 to 2 hold the coefficients of exp(j k ω), for k from 1 - length up, in D and in its two derivatives.
    private readonly ComplexMatrix _coefficients, _powers;

    /// <param name="signal">Orthonormal rows that span the paths' steering vectors.</param>
    public MusicSpectrum(ComplexMatrix signal)
    {
        (_paths, _length) = (signal.Rows, signal.Columns);
        _captured = Periodogram.Power(signal, Fft.LengthFor(16 * _length));

        // Every eighth point of the grid still determines the polynomial.
        var lags = new Complex[_captured.Length / 8];
        for (int k = 0; k < lags.Length; k++)
        {
            lags[k] = 1 - (_captured[8 * k] / _length);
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
        var peaks = new List<int>();
        for (int k = 0, mask = _captured.Length - 1; k <= mask; k++)
        {
            if (_captured[k] > _captured[(k - 1) & mask] && _captured[k] >= _captured[(k + 1) & mask])
            {
                peaks.Add(k);
            }
        }

        double[] dips = [.. peaks.OrderByDescending(k => _captured[k]).Take(_paths).Select(k => Descend(Periodogram.PeakRad(_captured, k)))];
        return byRoots ? Roots(dips) : dips;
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
            if (Root(new Complex(start + (0.01 / _length), 0.1 / _length), roots) is Complex root)
            {
                roots.Add(root);
            }
        }

        return [.. roots.OrderBy(root => Math.Abs(root.Imaginary)).Take(_paths).Select(root => root.Real)];
    }

    /// <summary>Ostrowski's square-root iteration on D, less the known roots and their mirror images.</summary>
    private Complex? Root(Complex at, List<Complex> known)
    {
        for (int step = 0; step < 40 && Math.Abs(at.Imaginary) * _length < 6; step++)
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
            if (reach < 1e-6)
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
