using FddMimo.Feedback;
using FddMimo.Numerics;
using FddMimo.Precoding;
using FddMimo.Simulation;

namespace FddMimo.Tests.Simulation;

/// <summary>The heap is the whole process's, so no other test may run beside these.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(MemoryEstimateTests))]
public sealed class MemoryEstimateTests
{
    private const string Panel = "columns=4 rows=2 polarizations=2 subcarriers=32 precoding_subcarriers=32 estimator=nomp users=2 "
        + "speed_kmh=30 feedback_delay_ms=4 reports=4 drops=1 threads=1";

    [Theory]
    [InlineData("channel=uma schemes=tracked-angle-delay+gauge bits=20:27")]
    [InlineData("channel=uma schemes=tracked-angle-delay+gauge bits=20:23 user_antennas=4 layers=2 downlink_pilots=full")]
    [InlineData("channel=uma schemes=predicted-etype2+gauge user_antennas=4 feedback_delay_ms=1:4")]
    [InlineData("channel=cdl-c schemes=tracked-phase+gauge bits=1:8")]
    [InlineData("channel=rayleigh schemes=perfect+gauge subcarriers=1024 precoding_subcarriers=1024")]
    [InlineData("channel=uma schemes=perfect+gauge sites=7 users=16 subcarriers=1")]
    public void The_estimate_is_above_what_a_run_holds_and_of_its_order(string settings)
    {
        var gauge = new Gauge();
        var simulator = new Simulator(Drops.Scenario($"{Panel} {settings}"), new Catalog().AddPrecoder("gauge", gauge));
        long before = GC.GetTotalMemory(forceFullCollection: true);
        simulator.Run(null, TestContext.Current.CancellationToken);

        double held = gauge.MostBytes - before;
        Assert.InRange(MemoryEstimate.Bytes(simulator.Plan, simulator.Source, 1) - MemoryEstimate.FixedBytes, held, 8 * held);
    }

    [Fact]
    public void A_sweep_of_more_trackers_than_fit_is_refused_before_any_work()
    {
        // A million trackers, each with covariances of over 256 kB.
        var simulator = new Simulator(Drops.Scenario($"{Panel} channel=uma users=128 schemes=tracked-angle-delay+mrt bits=1:8000"));
        Assert.Contains("GB of memory", Assert.Throws<InputException>(simulator.RequireMemory).Message, StringComparison.Ordinal);
    }

    /// <summary>Measures the live heap whenever it is asked for a precoder.</summary>
    private sealed class Gauge : IPrecoder
    {
        public long MostBytes { get; private set; }

        public PrecoderResult Solve(
            ReadOnlySpan<Belief> beliefs, PrecoderOptions options, PrecoderWorkspace workspace, ComplexMatrix precoder)
        {
            GC.Collect();
            MostBytes = Math.Max(MostBytes, GC.GetTotalMemory(forceFullCollection: false));
            return Precoders.Mrt.Solve(beliefs, options, workspace, precoder);
        }
    }
}
