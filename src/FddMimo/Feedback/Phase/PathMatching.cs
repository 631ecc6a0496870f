using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Phase;

/// <summary>The user's side of <c>full</c> pilots: it estimates its own paths and numbers them by the coarse angles it was sent.</summary>
internal static class PathMatching
{
    /// <summary>The bits of one coarse angle: steps of at most a quarter of a beamwidth.</summary>
    public static int AngleBits(RadioLink link) => BitReport.WidthFor(4 * link.Array.Elements);

    /// <summary>A direction cosine as it arrives over the control channel.</summary>
    public static double Coarsen(RadioLink link, double horizontal)
    {
        double levels = 1 << AngleBits(link);
        return ((Math.Clamp(Math.Floor((horizontal + 1) / 2 * levels), 0, levels - 1) + 0.5) * 2 / levels) - 1;
    }

    /// <summary>
    /// The phase at the array's centre for each coarse angle. Nearest pairs are matched first, one to one and within a
    /// beamwidth. An angle left without a path gets the phase of what the matched paths leave in its direction.
    /// </summary>
    public static double[] Phases(ComplexMatrix received, double[] coarse, RadioLink link, Settings settings)
    {
        double noise = settings.Estimation.IsIdeal ? 0 : link.DownlinkNoise;
        PathSet own = PathEstimators.Find(received, link, link.DownlinkHz, noise, settings.Estimation, null);
        double beamwidth = 1 / (link.Array.Columns * link.Array.SpacingWavelengths(link.DownlinkHz));
        var pairs =
            from sent in Enumerable.Range(0, coarse.Length)
            from found in Enumerable.Range(0, own.Count)
            let distance = Math.Abs(coarse[sent] - own.Geometry[found].Horizontal)
            where distance < beamwidth
            orderby distance
            select (sent, found);
        var gains = new Complex?[coarse.Length];
        var taken = new List<int>();
        foreach ((int sent, int found) in pairs)
        {
            if (gains[sent] is null && !taken.Contains(found))
            {
                gains[sent] = own.Gains[found, 0] * PhaseSounding.CentrePhasor(link, own.Geometry[found].Horizontal);
                taken.Add(found);
            }
        }

        ComplexMatrix rest = received.Clone(), steering = new(1, link.Array.Elements);
        rest.Row(0).Add(-1, own.Select([.. taken]).Response(link, link.DownlinkHz).Row(0));
        return [.. gains.Select((gain, sent) => (gain ?? Leftover(coarse[sent])).Phase)];

        Complex Leftover(double horizontal)
        {
            link.Array.Steer(horizontal, 0, link.DownlinkHz, steering.Row(0));
            return rest.Row(0).DotConjugate(steering.Row(0)) * PhaseSounding.CentrePhasor(link, horizontal);
        }
    }
}
