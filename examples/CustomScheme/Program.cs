using CustomScheme;
using FddMimo.Simulation;

Catalog catalog = new Catalog().AddFeedback("signs", new SignFeedback()).AddPrecoder("equal-gain", new EqualGainPrecoder());
Scenario scenario = new Scenario()
    .Set("drops", 100)
    .Set("users", 8)
    .Set("bits", 6)
    .Set("schemes", "signs+robust", "phase-uniform+robust", "relative-phase+robust", "signs+equal-gain", "signs+mrt");

SimulationResult result = new Simulator(scenario, catalog).Run();

Console.WriteLine($"{"scheme",-22} {"bits",4} {"sum rate",8}");
foreach (ResultRow row in result.Rows)
{
    Console.WriteLine($"{row.Scheme,-22} {row.FeedbackBits,4} {row.SumRate,8:F1} ± {row.SumRateCi95:F1} bit/s/Hz");
}
