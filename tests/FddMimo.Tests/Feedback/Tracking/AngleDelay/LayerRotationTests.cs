using System.Numerics;
using FddMimo.Feedback;
using FddMimo.Feedback.Tracking;
using FddMimo.Numerics;
using FddMimo.Simulation;

namespace FddMimo.Tests.Feedback.Tracking.AngleDelay;

public class LayerRotationTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(2.1)]
    public void Layers_are_the_eigen_directions_whatever_the_phase_between_the_trackers(double phase)
    {
        // The rows (2, 1) and (2, -1) have Hᴴ H = diag(8, 2), and each layer takes half of each row's error.
        Complex turn = Scalars.Phasor(phase);
        Belief[][] layers = LayerRotation.Of([Tracked(2, 1, 1), Tracked(2 * turn, -turn, 3)], 1, 2);
        Assert.Equal(8, layers[0][0].Mean()[0].Energy(), 1e-9);
        Assert.Equal(0, layers[0][0].Mean()[1].Energy(), 1e-9);
        Assert.Equal(0, layers[1][0].Mean()[0].Energy(), 1e-9);
        Assert.Equal(2, layers[1][0].Mean()[1].Energy(), 1e-9);
        Assert.All(layers, layer => Assert.Equal((1 + 9) / 2.0, layer[0].ErrorVectors().Energy(), 1e-9));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_layer_without_a_mean_keeps_its_own_error(double firstMean)
    {
        Belief[][] layers = LayerRotation.Of([Tracked(firstMean, 0, 1), Tracked(0, 0, 3)], 4, 2);
        Assert.Equal(firstMean * firstMean, layers[0][0].MeanRow.Energy(), 1e-9);
        Assert.Equal(0, layers[1][0].MeanRow.Energy(), 1e-9);
        Assert.Equal(1, layers[0][0].ErrorVectors().Energy(), 1e-9);
        Assert.Equal(9, layers[1][0].ErrorVectors().Energy(), 1e-9);
    }

    [Fact]
    public void A_users_two_layers_are_orthogonal_and_are_charged_for_both_trackers()
    {
        var simulator = new Simulator(Drops.Scenario(
            "preset=dense-urban sites=1 users=2 columns=4 subcarriers=24 precoding_subcarriers=1 reports=4 bits=61 "
            + "downlink_pilots=beamformed combination=1 schemes=tracked-angle-delay+robust"));
        Settings settings = simulator.Grid[0].Settings;
        var timeline = new Timeline(Cell.Draw(simulator.Source, settings, 101, 0), settings.Time);
        var loop = new FeedbackLoop(simulator.Schemes[0], settings);
        while (timeline.Advance())
        {
            loop.Exchange(timeline);
            foreach (UserCsi[] user in loop.Beliefs(timeline).Chunk(2))
            {
                Assert.Equal(61, user.Sum(layer => layer.ReportBits));
                Assert.All(user, layer => Assert.True(layer.Request!.ControlBits > 0 && layer.Request.Pilots.DedicatedSymbols > 0));
                foreach ((Belief first, Belief second) in user[0].Beliefs.Zip(user[1].Beliefs))
                {
                    double overlap = first.MeanRow.Row(0).DotConjugate(second.MeanRow.Row(0)).Magnitude;
                    Assert.InRange(overlap / first.MeanRow.Energy(), 0, 1e-6);
                    Assert.InRange(second.MeanRow.Energy(), 0, first.MeanRow.Energy());
                }
            }
        }
    }

    /// <summary>One frequency and two ports, with one error vector on the first port.</summary>
    private static Belief[] Tracked(Complex first, Complex second, double error)
    {
        var mean = new ComplexMatrix(1, 2);
        mean[0, 0] = first;
        mean[0, 1] = second;
        var errors = new ComplexMatrix(1, 2);
        errors[0, 0] = error;
        return Belief.PerFrequency(mean, errors);
    }
}
