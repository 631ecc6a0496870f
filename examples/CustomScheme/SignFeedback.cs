using System.Numerics;
using FddMimo;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Feedback;
using FddMimo.Numerics;

namespace CustomScheme;

/// <summary>The base station sends a pilot along each strong path, and the user reports the signs of its real and imaginary parts.</summary>
internal sealed class SignFeedback : IFeedbackScheme
{
    /// <summary>The mean of exp(j error) for a phase that is known to within a quadrant.</summary>
    private static readonly double Coherence = Math.Sin(Math.PI / 4) / (Math.PI / 4);

    public void Check(Settings settings)
    {
        if (settings.Subcarriers > 1 || settings.Polarizations > 1 || settings.BitsPerPath is not null)
        {
            throw new InputException("schemes: signs needs one frequency, one polarisation and a budget in bits");
        }
    }

    /// <summary>At the base station, from the uplink alone.</summary>
    public FeedbackPlan Plan(UplinkEstimate uplink, Settings settings)
    {
        Complex[][] paths = [.. Enumerable.Range(0, uplink.Paths.Count)
            .OrderByDescending(path => uplink.Paths.Gains[path, 0].Magnitude).Select(path => Downlink(uplink, path))];
        ComplexMatrix[] beams = [.. paths.Take(settings.Bits / 2).Select(Beam)];
        return new FeedbackPlan(DownlinkPilots.Beamformed(beams), Encode, report => [Decode(report, paths, uplink.Link.Array.Ports)]);
    }

    /// <summary>At the user, from the received pilots alone.</summary>
    private static BitReport Encode(ComplexMatrix received)
    {
        var report = new BitReport();
        for (int beam = 0; beam < received.Columns; beam++)
        {
            report.Append(received[0, beam].Real < 0 ? 1u : 0u, 1);
            report.Append(received[0, beam].Imaginary < 0 ? 1u : 0u, 1);
        }

        return report;
    }

    /// <summary>At the base station. What the signs leave unknown of each path is an error vector, which robust precoders use.</summary>
    private static Belief Decode(BitReport report, Complex[][] paths, int ports)
    {
        var mean = new Complex[ports];
        var errors = new ComplexMatrix(paths.Length, ports);
        int position = 0;
        double Sign() => report.Read(ref position, 1) == 0 ? 1 : -1;
        for (int path = 0; path < paths.Length; path++)
        {
            Complex expected = position < report.Length ? Coherence * new Complex(Sign(), Sign()) / Math.Sqrt(2) : 0;
            double unknown = Math.Sqrt(1 - Math.Pow(expected.Magnitude, 2));
            for (int port = 0; port < ports; port++)
            {
                mean[port] += expected * paths[path][port];
                errors[path, port] = unknown * paths[path][port];
            }
        }

        return new Belief(mean, errors);
    }

    /// <summary>One path's channel at the downlink carrier, with the uplink's amplitude and no phase.</summary>
    private static Complex[] Downlink(UplinkEstimate uplink, int path)
    {
        var gain = new ComplexMatrix(1, 1) { [0, 0] = uplink.Paths.Gains[path, 0].Magnitude };
        ComplexMatrix response = new PathSet([uplink.Paths.Geometry[path]], gain).Response(uplink.Link, uplink.Link.DownlinkHz);
        return [.. Enumerable.Range(0, response.Columns).Select(port => response[0, port])];
    }

    private static ComplexMatrix Beam(Complex[] channel)
    {
        var beam = new ComplexMatrix(1, channel.Length);
        for (int port = 0; port < channel.Length; port++)
        {
            beam[0, port] = Complex.Conjugate(channel[port]);
        }

        return beam;
    }
}
