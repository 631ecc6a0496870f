using System.Numerics;
using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Wideband;

/// <summary>Phase advances, in radians, from one column, row and frequency sample to the next.</summary>
internal readonly record struct PhaseSteps(double Column, double Row, double Frequency);

/// <summary>
/// An uplink response less the components found so far, with the steps that add and refine one. A component's phase is
/// taken at the centre of the array and of the band, where it does not depend on the direction or the delay.
/// </summary>
internal sealed class ComponentFit
{
    private readonly RadioLink _link;
    private readonly int _columns, _rows, _polarizations;
    private readonly double[] _frequencyOffsets;

    // Rows: the delay phasors, times the offset, and times its square. Then the element phasors.
    private readonly ComplexMatrix _delay, _steering;

    public ComponentFit(ComplexMatrix response, RadioLink link)
    {
        (_link, _columns, _rows, _polarizations) = (link, link.Array.Columns, link.Array.Rows, link.Array.Polarizations);
        Residual = response.Transposed();
        VisibleStep = 2 * Math.PI * link.Array.SpacingWavelengths(link.UplinkHz);
        _frequencyOffsets = [.. Enumerable.Range(0, link.Subcarriers).Select(f => f - ((link.Subcarriers - 1) / 2.0))];
        (_delay, _steering) = (new ComplexMatrix(3, link.Subcarriers), new ComplexMatrix(1, link.Array.Elements));
    }

    /// <summary>Ports × frequencies.</summary>
    public ComplexMatrix Residual { get; }

    /// <summary>The phase step between elements of a wave along the array; no real direction has a larger one.</summary>
    public double VisibleStep { get; }

    private int Samples => _columns * _rows * _link.Subcarriers;

    /// <summary>The inner product of two unit components.</summary>
    public double Overlap(PhaseSteps a, PhaseSteps b) =>
        Phasors.CentredSum(_columns, a.Column - b.Column) * Phasors.CentredSum(_rows, a.Row - b.Row)
        * Phasors.CentredSum(_link.Subcarriers, a.Frequency - b.Frequency) / Samples;

    /// <summary>
    /// Puts a component back, moves it by one Newton step if that explains more, and takes it out again with its best gains.
    /// </summary>
    /// <returns>The energy by which the residual fell.</returns>
    public double Refine(ref PhaseSteps steps, Span<Complex> gains)
    {
        Span<Complex> still = stackalloc Complex[_polarizations], moved = stackalloc Complex[_polarizations];
        Span<double> slope = stackalloc double[3], curvature = stackalloc double[9];
        Prepare(steps);
        Add(1, gains);
        Differentiate(still, slope, curvature);
        double energy = 0, gained = 0;
        for (int p = 0; p < _polarizations; p++)
        {
            energy += still[p].Energy();
            gained += (still[p] - gains[p]).Energy();
        }

        PhaseSteps next = Step(steps, slope, curvature, energy);
        Prepare(next);
        double movedEnergy = Project(moved);
        if (movedEnergy > energy)
        {
            steps = next;
            moved.CopyTo(gains);
            gained += movedEnergy - energy;
        }
        else
        {
            Prepare(steps);
            still.CopyTo(gains);
        }

        Add(-1, gains);
        return gained * Samples;
    }

    /// <summary>The components as paths, with gains at element 0 and delays from an eighth of the unambiguous range before zero.</summary>
    public PathSet ToPaths(IReadOnlyList<PhaseSteps> steps, IReadOnlyList<Complex[]> gains)
    {
        var geometry = new PathGeometry[steps.Count];
        var atOrigin = new ComplexMatrix(steps.Count, _polarizations);
        for (int i = 0; i < steps.Count; i++)
        {
            (double column, double row, double frequency) = steps[i];
            double turns = -frequency / (2 * Math.PI), wraps = Math.Floor(turns + 0.125);
            geometry[i] = new PathGeometry(-column / VisibleStep, -row / VisibleStep, (turns - wraps) / _link.SubcarrierHz);
            Complex shift = Scalars.Phasor(((column * (1 - _columns)) + (row * (1 - _rows)) + (2 * Math.PI * wraps * (_link.Subcarriers - 1))) / 2);
            for (int p = 0; p < _polarizations; p++)
            {
                atOrigin[i, p] = shift * gains[i][p];
            }
        }

        return new PathSet(geometry, atOrigin);
    }

    /// <summary>Solves a symmetric 3 × 3 system in place by elimination; false unless it is positive definite.</summary>
    private static bool TrySolve(Span<double> matrix, Span<double> vector)
    {
        for (int k = 0; k < 3; k++)
        {
            if (!(matrix[4 * k] > 0))
            {
                return false;
            }

            for (int i = 0; i < 3; i++)
            {
                double factor = i == k ? 0 : matrix[(3 * i) + k] / matrix[4 * k];
                vector[i] -= factor * vector[k];
                for (int j = 0; j < 3; j++)
                {
                    matrix[(3 * i) + j] -= factor * matrix[(3 * k) + j];
                }
            }
        }

        (vector[0], vector[1], vector[2]) = (vector[0] / matrix[0], vector[1] / matrix[4], vector[2] / matrix[8]);
        return true;
    }

    /// <summary>Newton's step or, away from a peak, the step for a lone component; at most a quarter of a beamwidth, and to a real direction.</summary>
    private PhaseSteps Step(PhaseSteps from, ReadOnlySpan<double> slope, Span<double> curvature, double energy)
    {
        ReadOnlySpan<int> lengths = [_columns, _rows, _link.Subcarriers];
        Span<double> move = [slope[0], slope[1], slope[2]];
        for (int axis = 0; axis < 3; axis++)
        {
            curvature[4 * axis] = lengths[axis] == 1 ? 1 : curvature[4 * axis];
        }

        bool atPeak = TrySolve(curvature, move);
        for (int axis = 0; axis < 3; axis++)
        {
            double n = lengths[axis], limit = Math.PI / (2 * n);
            move[axis] = n == 1 || energy == 0 ? 0 : Math.Clamp(atPeak ? move[axis] : 12 * slope[axis] / (energy * ((n * n) - 1)), -limit, limit);
        }

        // Of the directions that the array cannot tell apart, the nearest to broadside.
        double column = Scalars.WrapAngle(from.Column + move[0]), row = Scalars.WrapAngle(from.Row + move[1]);
        double inside = Math.Min(1, VisibleStep / double.Hypot(column, row));
        return new PhaseSteps(inside * column, inside * row, from.Frequency + move[2]);
    }

    private void Prepare(PhaseSteps steps)
    {
        Phasors.Fill(Scalars.Phasor(steps.Frequency * _frequencyOffsets[0]), steps.Frequency, _delay.Row(0));
        _link.Array.Steer(-steps.Column / VisibleStep, -steps.Row / VisibleStep, _link.UplinkHz, _steering.Row(0));
        _steering.Row(0).Assign(Scalars.Phasor(((steps.Column * (1 - _columns)) + (steps.Row * (1 - _rows))) / 2), _steering.Row(0));
    }

    private void Add(double sign, ReadOnlySpan<Complex> gains)
    {
        for (int p = 0, port = 0; p < _polarizations; p++)
        {
            for (int element = 0; element < _steering.Columns; element++)
            {
                Residual.Row(port++).Add(sign * gains[p] * _steering[0, element], _delay.Row(0));
            }
        }
    }

    private double Project(Span<Complex> gains)
    {
        double energy = 0;
        for (int p = 0, port = 0; p < _polarizations; p++)
        {
            Complex sum = 0;
            for (int element = 0; element < _steering.Columns; element++)
            {
                sum += Residual.Row(port++).DotConjugate(_delay.Row(0)) * Complex.Conjugate(_steering[0, element]);
            }

            gains[p] = sum / Samples;
            energy += gains[p].Energy();
        }

        return energy;
    }

    /// <summary>The best gains, with half the gradient and minus half the Hessian of their energy with respect to the phase steps.</summary>
    private void Differentiate(Span<Complex> gains, Span<double> slope, Span<double> curvature)
    {
        _delay.Row(1).Assign(_frequencyOffsets, _delay.Row(0));
        _delay.Row(2).Assign(_frequencyOffsets, _delay.Row(1));
        for (int p = 0, port = 0; p < _polarizations; p++)
        {
            // Moments of the demodulated residual over the column (c), row (r) and frequency (f) offsets.
            Complex sum = 0, c = 0, r = 0, f = 0, cc = 0, cr = 0, cf = 0, rr = 0, rf = 0, ff = 0;
            for (int element = 0; element < _steering.Columns; element++)
            {
                double x = (element / _rows) - ((_columns - 1) / 2.0), y = (element % _rows) - ((_rows - 1) / 2.0);
                ComplexSpan samples = Residual.Row(port++);
                Complex weight = Complex.Conjugate(_steering[0, element]) / Samples;
                Complex plain = weight * samples.DotConjugate(_delay.Row(0)), once = weight * samples.DotConjugate(_delay.Row(1));
                (sum, c, r, f) = (sum + plain, c + (x * plain), r + (y * plain), f + once);
                (cc, cr, rr) = (cc + (x * x * plain), cr + (x * y * plain), rr + (y * y * plain));
                (cf, rf, ff) = (cf + (x * once), rf + (y * once), ff + (weight * samples.DotConjugate(_delay.Row(2))));
            }

            gains[p] = sum;
            ReadOnlySpan<Complex> first = [c, r, f], second = [cc, cr, cf, cr, rr, rf, cf, rf, ff];
            for (int i = 0; i < 3; i++)
            {
                slope[i] += (Complex.Conjugate(sum) * first[i]).Imaginary;
                for (int j = 0; j < 3; j++)
                {
                    curvature[(3 * i) + j] += ((Complex.Conjugate(sum) * second[(3 * i) + j]) - (Complex.Conjugate(first[i]) * first[j])).Real;
                }
            }
        }
    }
}
