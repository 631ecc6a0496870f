using FddMimo.Campaigns;
using FddMimo.Simulation;

namespace FddMimo.Cli.Tests;

/// <summary>
/// A run that release 1.1 stored, with moving users of two antennas, a network and the fair scheduler. Its drops are only read,
/// so a corrected model does not fail these tests, and the files are never to be written again.
/// </summary>
public sealed class StoredFormat2Tests : IDisposable
{
    private static readonly string Stored = Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-2");

    private readonly TempFolder _folder = new();

    public StoredFormat2Tests()
    {
        Directory.CreateDirectory(_folder["parts"]);
        foreach (string name in new[] { Manifest.FileName, "parts/local.drops" })
        {
            File.Copy(Path.Combine(Stored, name), _folder[name]);
        }
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_opens_whole_and_reports_the_stored_numbers()
    {
        string warnings = Tool.Succeed("merge", _folder.Root).Error;

        Assert.Equal(4, Tool.Csv(_folder.Root).Length);
        AssertStartsAsStored("results.csv");
        AssertStartsAsStored("drops.csv");
        Assert.Contains("perfect+wmmse ended at max_iterations in 78 % of its solves", warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void The_way_from_a_cold_start_is_read()
    {
        using var folder = CampaignFolder.Join(_folder.Root, "merge", TimeSpan.Zero);
        using var campaign = new Campaign(folder);
        RowStatistics tracked = campaign.Summarize().Statistics(point: 1, scheme: 1);

        // The means of the part's fields, as Python's struct module unpacks them.
        Assert.Equal([11.12599, 3.50426, 9.84923, 8.96130], tracked.Course.Select(report => Math.Round(report.SumRate.Mean, 5)));
        Assert.Equal([0.51717, 0.48260, 0.52454, 0.50589], tracked.Course.Select(report => Math.Round(report.Sgcs.Mean, 5)));
    }

    [Fact]
    public void Its_scenario_resumes_and_extends_it()
    {
        Tool run = Tool.Succeed("simulate --drops 4", Path.Combine(Stored, "scenario.toml"), "--out", _folder.Root);

        Assert.Contains("resuming: 3 drops", run.Error, StringComparison.Ordinal);
        Assert.All(Tool.Csv(_folder.Root), row => Assert.Equal(("4", "ok"), (row["drops"], row["status"])));
        AssertStartsAsStored("drops.csv");
        Assert.Equal(2, Manifest.Read(_folder.Root)!.Format);
        Tool.Succeed("merge", _folder.Root);
    }

    [Fact]
    public void Its_new_columns_can_be_plotted()
    {
        Tool.Succeed("plot --y sgcs_layer_2", Stored, "--out", _folder["f.tex"]);
        Assert.Contains("(30,0.4519", File.ReadAllText(_folder["f.tex"]), StringComparison.Ordinal);
    }

    /// <summary>Every stored cell is in its place. Rows and columns may follow.</summary>
    private void AssertStartsAsStored(string name)
    {
        string[] stored = File.ReadAllLines(Path.Combine(Stored, name));
        string[] written = File.ReadAllLines(_folder[name]);
        Assert.All(stored, (line, index) => Assert.StartsWith(line + ",", written[index] + ",", StringComparison.Ordinal));
    }
}
