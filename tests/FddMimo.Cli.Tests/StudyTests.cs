using FddMimo.Campaigns;
using FddMimo.Precoding;
using FddMimo.Simulation;

namespace FddMimo.Cli.Tests;

public sealed class StudyTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_drops_average_to_the_rows(bool isSaved)
    {
        Scenario scenario = Small("phase+zf,perfect").Set("bits", 3, 6);
        StudyResult result = Run(new Study(scenario) { Folder = isSaved ? _folder : null, KeepsDrops = true });

        Assert.Equal(isSaved, File.Exists(Path.Combine(_folder, "report.html")));
        Assert.All(result.Rows, row =>
        {
            DropRow[] drops = [.. result.Drops.Where(drop => drop.Mean == row)];
            Assert.Equal([0, 1, 2, 3, 4], drops.Select(drop => drop.Drop));
            Assert.Equal(row.NetSumRate, drops.Average(drop => drop.NetSumRate), 1e-9);
            Assert.Equal(row.SumRate, drops.Average(drop => drop.UserRates.Sum()), 1e-4);
        });
    }

    [Fact]
    public void Changed_code_does_not_resume()
    {
        StudyResult With(IPrecoder precoder, bool overwrite = false) =>
            Run(new Study(Small("perfect+own"), new Catalog().AddPrecoder("own", precoder)) { Folder = _folder, Overwrite = overwrite });

        double matched = With(Precoders.Mrt).Rows[0].SumRate;

        Assert.Contains(With(Precoders.Mrt).Warnings, warning => warning.StartsWith("resumed with 5", StringComparison.Ordinal));
        Assert.Contains("(precoder own) has changed", Assert.Throws<InputException>(() => With(Precoders.Zf)).Message);
        Assert.NotEqual(matched, With(Precoders.Zf, overwrite: true).Rows[0].SumRate);
    }

    [Fact]
    public void A_built_in_scheme_does_not_resume_the_drops_of_one_that_took_its_name()
    {
        Catalog catalog = new Catalog().AddFeedback("phase", new Catalog().GetFeedback("relative-phase"));
        Run(new Study(Small("phase"), catalog) { Folder = _folder });

        InputException refusal = Assert.Throws<InputException>(() => Run(new Study(Small("phase")) { Folder = _folder }));

        Assert.Contains("own code is feedback phase there and not set here", refusal.Message);
    }

    [Fact]
    public void A_scheme_whose_name_starts_with_a_digit_leaves_a_scenario_that_can_be_read()
    {
        Catalog catalog = new Catalog().AddFeedback("1bit", new Catalog().GetFeedback("phase"));
        Run(new Study(Small("1bit+zf"), catalog) { Folder = _folder });

        Assert.Equal(["1bit+zf"], Study.ReadScenario(Path.Combine(_folder, "scenario.toml")).Values("schemes"));
    }

    private static Scenario Small(string schemes) =>
        new Scenario().Set("antennas", 8).Set("users", 3).Set("drops", 5).Set("schemes", schemes);

    private static StudyResult Run(Study study) => study.Run(null, TestContext.Current.CancellationToken);
}
