using System.Numerics;
using FddMimo.Antennas;
using FddMimo.Channels;
using FddMimo.Numerics;
using FddMimo.Simulation;

namespace FddMimo.Tests.Antennas;

public class StackedPortTests
{
    private const string Panel =
        "columns=2 polarizations=2 vertical_spacing_m=0.112 uplink_ghz=1.95 downlink_ghz=2.14 subcarriers=3 users=2";

    [Fact]
    public void A_port_is_the_weighted_sum_of_its_elements()
    {
        Cell ports = Drops.Draw($"{Panel} rows=2 stacked_elements=4 downtilt_deg=12");
        Cell elements = Drops.Draw($"{Panel} rows=8");
        foreach (double vertical in new[] { -0.7, -0.2, 0, 0.4 })
        {
            AntennaArray stacked = ports.Link.Array;
            var steering = new ComplexMatrix(1, 4);
            var each = new ComplexMatrix(1, 16);
            stacked.Steer(0.3, vertical, 2.14e9, steering.Row(0));
            elements.Link.Array.Steer(0.3, vertical, 2.14e9, each.Row(0));
            double stepRad = 2 * Math.PI * 0.112 * 2.14e9 / 299792458;
            for (int port = 0; port < 4; port++)
            {
                Complex sum = 0;
                for (int i = 0; i < 4; i++)
                {
                    sum += each[0, (4 * port) + i] * Scalars.Phasor(-(i - 1.5) * stepRad * Math.Sin(Math.PI / 15)) / 2;
                }

                Complex centred = sum * Scalars.Phasor(1.5 * stepRad * vertical);
                Assert.InRange((centred - (stacked.StackFactor(vertical, 2.14e9) * steering[0, port])).Magnitude, 0, 1e-12);
            }
        }
    }

    [Theory]
    [InlineData("sparse", 6.0206, 1e-3)]
    [InlineData("cdl-d", 6.0, 0.3)]
    public void A_stack_that_is_steered_at_the_rays_gains_its_number_of_elements(string channel, double gainDb, double tolerance)
    {
        // The sparse channel's rays are level, and the direct ray of CDL-D leaves at a zenith of 98.5 degrees.
        string common = $"channel={channel} antennas=64 subcarriers=16 subcarrier_khz=5000 users=1 element=isotropic";
        UserChannel plain = Drops.Draw(common).Channels[0];
        UserChannel stacked = Drops.Draw($"{common} stacked_elements=4 downtilt_deg={(channel == "sparse" ? "0" : "8.5")}").Channels[0];
        Assert.Equal(gainDb, Scalars.PowerToDb(stacked.Downlink.Energy() / plain.Downlink.Energy()), tolerance);
        Assert.Equal(gainDb, Scalars.PowerToDb(stacked.Uplink.Energy() / plain.Uplink.Energy()), tolerance);
    }

    [Theory]
    [InlineData(-0.35)]
    [InlineData(-0.2)]
    [InlineData(-0.05)]
    public void A_direction_near_the_tilt_is_found_from_its_aliased_step(double vertical)
    {
        AntennaArray array = Drops.Draw($"{Panel} rows=2 stacked_elements=4 downtilt_deg=12").Link.Array;
        var steering = new ComplexMatrix(1, array.Elements);
        array.Steer(0, vertical, 1.95e9, steering.Row(0));
        Assert.Equal(vertical, array.VerticalCosine(-steering[0, 1].Phase / (2 * Math.PI), 1.95e9), 1e-12);
    }
}
