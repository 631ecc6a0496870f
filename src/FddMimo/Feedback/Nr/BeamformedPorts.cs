using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Nr;

/// <summary>
/// The ports of <c>fetype2</c>: the first of some orthonormal beams over the array and the band, dealt in turn to the two halves.
/// </summary>
/// <param name="count">P.</param>
/// <param name="beams">How many beams there are.</param>
/// <param name="subbands">N3, which sets the delay of a tap.</param>
/// <param name="analyse">From a response of frequencies × ports to its coefficient on each beam.</param>
/// <param name="synthesise">From coefficients on the first beams to the response.</param>
internal sealed class BeamformedPorts(
    int count, int beams, Subbands subbands, Func<ComplexMatrix, Complex[]> analyse, Func<Complex[], ComplexMatrix> synthesise)
{
    /// <summary>The ports that have a beam; the others are silent.</summary>
    public int Used { get; } = Math.Min(count, beams);

    /// <summary>The port that carries a beam.</summary>
    public int Port(int beam) => (beam / 2) + (beam % 2 * count / 2);

    /// <summary>Taps × ports: each port's channel summed over the band, after undoing each tap's delay.</summary>
    public ComplexMatrix Measure(ComplexMatrix response, int taps)
    {
        var measured = new ComplexMatrix(taps, count);
        for (int tap = 0; tap < taps; tap++)
        {
            Complex[] coefficients = analyse(Delayed(response, -tap));
            for (int beam = 0; beam < Used; beam++)
            {
                measured[tap, Port(beam)] = coefficients[beam];
            }
        }

        return measured;
    }

    /// <summary>
    /// The response, frequencies × ports, of reported taps × ports. With one tap it is the reported sum of the ports. A delayed port
    /// overlaps the others, so with two the sum would count that part twice; each tap then adds only what is not yet explained.
    /// </summary>
    public ComplexMatrix Response(ComplexMatrix reported)
    {
        IEnumerable<int> delayed = Enumerable.Range(1, reported.Rows - 1).Where(tap => reported.Row(tap).Energy() > 0);
        int[] passes = [0, .. delayed.SelectMany(tap => new[] { tap, 0 })];
        ComplexMatrix response = synthesise([]);
        foreach (int tap in passes)
        {
            Complex[] known = analyse(Delayed(response, -tap));
            var unexplained = new Complex[Used];
            for (int beam = 0; beam < Used; beam++)
            {
                Complex value = reported[tap, Port(beam)];
                unexplained[beam] = value == 0 ? 0 : value - known[beam];
            }

            response.AddScaled(1, Delayed(synthesise(unexplained), tap));
        }

        return response;
    }

    private ComplexMatrix Delayed(ComplexMatrix response, int taps)
    {
        var delayed = new ComplexMatrix(response.Rows, response.Columns);
        for (int f = 0; f < response.Rows; f++)
        {
            delayed.Row(f).Assign(Scalars.Phasor(-2 * Math.PI * taps * subbands.Of(f) / subbands.Count), response.Row(f));
        }

        return delayed;
    }
}
