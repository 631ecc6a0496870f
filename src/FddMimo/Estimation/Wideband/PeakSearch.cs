using System.Numerics;
using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Estimation.Wideband;

/// <summary>Finds the strongest point of a response on an oversampled grid of real directions and delays.</summary>
internal sealed class PeakSearch
{
    private readonly BeamGrid _beams;
    private readonly Complex[] _line, _taps;
    private readonly double[] _negatedBound;
    private readonly int[] _order;
    private readonly int _elements;

    public PeakSearch(RadioLink link, double visibleStep)
    {
        int bins = BeamGrid.BinsFor(link.Subcarriers);
        (_beams, _elements) = (new BeamGrid(link.Array, visibleStep), link.Array.Elements);
        (_line, _taps, _negatedBound, _order) = (new Complex[bins], new Complex[bins * link.Array.Ports], new double[bins], new int[bins]);
    }

    /// <param name="response">Ports × frequencies.</param>
    public PhaseSteps Strongest(ComplexMatrix response)
    {
        int ports = response.Rows, bins = _line.Length;
        Array.Clear(_negatedBound);
        for (int port = 0; port < ports; port++)
        {
            ComplexSpan samples = response.Row(port);
            for (int f = 0; f < samples.Length; f++)
            {
                _line[f] = samples[f];
            }

            BeamGrid.Transform(_line, samples.Length);
            for (int bin = 0; bin < bins; bin++)
            {
                _taps[(bin * ports) + port] = _line[bin];
                _negatedBound[bin] -= _elements * _line[bin].Energy();
                _order[bin] = bin;
            }
        }

        // No beam holds more than all the energy at its delay, which rules out most delays unseen.
        Array.Sort(_negatedBound, _order);
        (double best, PhaseSteps steps) = (0, default);
        for (int i = 0; i < bins && -_negatedBound[i] > best; i++)
        {
            Array.Clear(_beams.Power);
            _beams.Add(_taps.AsSpan(_order[i] * ports, ports));
            foreach (int point in _beams.Visible)
            {
                if (_beams.Power[point] > best)
                {
                    (best, steps) = (_beams.Power[point], _beams.Steps(point) with { Frequency = 2 * Math.PI * _order[i] / bins });
                }
            }
        }

        return steps;
    }
}
