using System.Numerics;
using FddMimo.Antennas;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Wideband;

/// <summary>Beams half a beamwidth apart or closer, formed by FFT. Point = column bin × row bins + row bin.</summary>
internal sealed class BeamGrid
{
    private readonly AntennaArray _array;
    private readonly Complex[] _alongRow, _alongColumn, _partial;

    /// <param name="array">The panel.</param>
    /// <param name="visibleStep">The largest phase step between elements that a real direction causes.</param>
    public BeamGrid(AntennaArray array, double visibleStep)
    {
        _array = array;
        (_alongRow, _alongColumn) = (new Complex[BinsFor(array.Columns)], new Complex[BinsFor(array.Rows)]);
        _partial = new Complex[_alongRow.Length * array.Rows];
        Power = new double[_alongRow.Length * _alongColumn.Length];
        Visible = [.. Enumerable.Range(0, Power.Length).Where(point => double.Hypot(Steps(point).Column, Steps(point).Row) <= visibleStep * (1 + 1e-12))];
    }

    /// <summary>The sum, over what was added, of |aᴴ x|² for each point's steering vector a.</summary>
    public double[] Power { get; }

    /// <summary>The points that are real directions.</summary>
    public int[] Visible { get; }

    /// <summary>The length of a transform that oversamples at least twice; 1 for an axis of one sample.</summary>
    public static int BinsFor(int samples) => samples == 1 ? 1 : Fft.LengthFor(2 * samples);

    /// <summary>Zeroes all but the first <paramref name="samples"/> values, and transforms them.</summary>
    public static void Transform(Span<Complex> values, int samples)
    {
        if (values.Length > 1)
        {
            values[samples..].Clear();
            Fft.Forward(values);
        }
    }

    public PhaseSteps Steps(int point) => new(
        Scalars.WrapAngle(2 * Math.PI * (point / _alongColumn.Length) / _alongRow.Length),
        Scalars.WrapAngle(2 * Math.PI * (point % _alongColumn.Length) / _alongColumn.Length),
        0);

    /// <summary>Adds the beam powers of every polarisation of one value per port.</summary>
    public void Add(ReadOnlySpan<Complex> ports)
    {
        int rows = _array.Rows;
        for (int first = 0; first < ports.Length; first += _array.Elements)
        {
            for (int row = 0; row < rows; row++)
            {
                for (int column = 0; column < _array.Columns; column++)
                {
                    _alongRow[column] = ports[first + (column * rows) + row];
                }

                Transform(_alongRow, _array.Columns);
                for (int bin = 0; bin < _alongRow.Length; bin++)
                {
                    _partial[(bin * rows) + row] = _alongRow[bin];
                }
            }

            for (int bin = 0, point = 0; bin < _alongRow.Length; bin++)
            {
                _partial.AsSpan(bin * rows, rows).CopyTo(_alongColumn);
                Transform(_alongColumn, rows);
                foreach (Complex beam in _alongColumn)
                {
                    Power[point++] += beam.Energy();
                }
            }
        }
    }
}
