using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Feedback;
using FddMimo.Numerics;
using FddMimo.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace FddMimo.Tests.Feedback;

/// <summary>The trackers as the manual offers them: through public parts alone, on a channel and an air that the test makes itself.</summary>
public sealed class RealLinkTests
{
    private static readonly (double AngleRad, double Amplitude, double UplinkDopplerHz)[] Paths = [(0.3, 1, 22), (-0.6, 0.8, -17), (0.9, 0.6, 5)];

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 20)]
    public void Soundings_and_reports_go_in_and_the_channel_of_a_later_slot_comes_out(bool rich, int bits)
    {
        var settings = new Settings { Antennas = 16, Bits = bits, DownlinkDbm = 30, UplinkDbm = 20, NoiseDbm = 0 };
        var link = new RadioLink(settings);
        var random = new DropRandom(4, 0);
        IChannelTracker tracker = (rich ? FeedbackSchemes.TrackedAngleDelay : FeedbackSchemes.TrackedPhase).Start(link, settings);
        List<double> similarities = [];
        for (int slot = 0; slot < 40; slot++)
        {
            double timeS = 0.005 * slot;
            Matrix<Complex> heard = (Channel(1, timeS) * random.Phasor()) + random.Gaussian(1, 16, link.UplinkNoise).Dense();
            tracker.Hear(PathEstimators.FromResponse(link, heard.Split(), link.UplinkNoise), timeS);

            ReportRequest request = tracker.Request(timeS);
            Matrix<Complex> measured = Channel(1.2, timeS) * random.Phasor();
            Complex[] values = [.. request.Pilots.Beams(link).Select(beam =>
                beam.Dense().Row(0).DotProduct(measured.Row(0)) + random.ComplexNormal(link.DownlinkNoise))];
            BitReport report = request.Encode(ComplexMatrix.FromRow(values));
            if (slot % 7 != 3)
            {
                tracker.Receive(BitReport.Parse(report.ToString()));
            }

            var believed = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(tracker.Beliefs(timeS + 0.004)[0].Mean());
            MathNet.Numerics.LinearAlgebra.Vector<Complex> truth = Channel(1.2, timeS + 0.004).Row(0);
            similarities.Add(Math.Pow(believed.ConjugateDotProduct(truth).Magnitude / believed.L2Norm() / truth.L2Norm(), 2));
        }

        // The exact channel of 4 ms before has a similarity of about 0.76.
        Assert.InRange(similarities[20..].Average(), 0.95, 1);
    }

    [Theory]
    [InlineData("phase")]
    [InlineData("angle-delay")]
    [InlineData("fetype2")]
    [InlineData("tracked-phase")]
    public void The_beams_to_transmit_deliver_every_value_that_the_encoder_expects(string scheme)
    {
        var settings = new Settings { Columns = 4, Polarizations = 2, Subcarriers = 3, Bits = 20 };
        var link = new RadioLink(settings);
        UserChannel user = Drops.Draw("channel=cdl-c columns=4 polarizations=2 subcarriers=3 users=1").Channels[0];
        UplinkEstimate heard = PathEstimators.FromResponse(link, user.Uplink, 0);
        DownlinkPilots pilots = new Catalog().GetFeedback(scheme).Plan(heard, settings).Pilots;

        Complex[] expected = pilots.Receive(user, 0, new DropRandom(1, 0)).Dense().ToRowMajorArray();
        IReadOnlyList<ComplexMatrix> beams = pilots.Beams(link);
        Assert.InRange(expected.Length, 3, int.MaxValue);
        Assert.Equal(expected.Length, beams.Count);
        Matrix<Complex> downlink = user.Downlink.Dense();
        foreach ((ComplexMatrix beam, Complex value) in beams.Zip(expected))
        {
            Complex delivered = beam.Dense().PointwiseMultiply(downlink).RowSums().Sum();
            Assert.Equal(0, (delivered - value).Magnitude / downlink.FrobeniusNorm(), 1e-9);
            Assert.Equal(1, beam.Dense().FrobeniusNorm(), 1e-4);
        }
    }

    /// <summary>1 × 16, at a carrier of the given multiple of the uplink's. Each band has phases of its own.</summary>
    private static Matrix<Complex> Channel(double carrierRatio, double timeS) => Paths
        .Select((path, index) => Matrix<Complex>.Build.DenseOfRowArrays(Oracle.Steering(16, path.AngleRad, carrierRatio / 2.4))
            * Complex.FromPolarCoordinates(path.Amplitude, carrierRatio * ((2 * Math.PI * path.UplinkDopplerHz * timeS) + (11 * index))))
        .Aggregate((sum, path) => sum + path);
}
