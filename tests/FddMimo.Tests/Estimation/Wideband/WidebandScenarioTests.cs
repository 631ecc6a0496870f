using FddMimo.Channels;
using FddMimo.Simulation;

namespace FddMimo.Tests.Estimation.Wideband;

public class WidebandScenarioTests
{
    [Fact]
    public void On_a_clustered_channel_amplitudes_are_worth_more_than_phases_and_codebooks()
    {
        SimulationResult result = Run(Panel("cdl-c").Set("schemes", "angle-delay+robust", "relative-phase+robust", "etype2+robust"));
        Assert.Empty(result.Warnings);
        Assert.Equal(40, result.Rows[0].FeedbackBits);
        Assert.All(result.Rows.Skip(1), other => Assert.True(result.Rows[0].SumRate > other.SumRate && result.Rows[0].Sgcs > other.Sgcs, other.Scheme));
    }

    [Fact]
    public void Components_of_a_clustered_channel_on_one_frequency_keep_its_energy()
    {
        Scenario scenario = new Scenario().Set("channel", "cdl-c").Set("users", 4).Set("drops", 2).Set("bits", 100).Set("schemes", "angle-delay+mrt", "phase+mrt");
        Assert.All(Run(scenario).Rows, row => Assert.InRange(row.NmseDb, -30, 1));
    }

    [Fact]
    public void Unrelated_bands_score_poorly_and_are_warned_of()
    {
        SimulationResult result = Run(Panel("unrelated").Set("schemes", "angle-delay+mrt", "phase+mrt"), new Catalog().AddChannel("unrelated", new UnrelatedSource()));
        Assert.Contains(result.Warnings, warning => warning.Contains("capture only", StringComparison.Ordinal));
        Assert.All(result.Rows, row => Assert.InRange(row.Sgcs, 0, 0.3));
    }

    private static Scenario Panel(string channel) => new Scenario().Set("channel", channel).Set("columns", 8).Set("rows", 2).Set("polarizations", 2)
        .Set("subcarriers", 16).Set("users", 8).Set("drops", 2).Set("bits", 40).Set("downlink_dbm", 30).Set("estimator", "nomp").Set("uplink_dbm", 60);

    private static SimulationResult Run(Scenario scenario, Catalog? catalog = null) =>
        new Simulator(scenario.Set("threads", 1), catalog).Run(cancellation: TestContext.Current.CancellationToken);

    private sealed class UnrelatedSource : IChannelSource
    {
        public IReadOnlyList<UserChannel> Draw(Settings settings, RadioLink link, DropRandom random) =>
        [
            .. new SparseSource().Draw(settings, link, random.Derive("up"))
                .Zip(new SparseSource().Draw(settings, link, random.Derive("down")), (one, other) => new UserChannel(one.Uplink, other.Downlink)),
        ];
    }
}
