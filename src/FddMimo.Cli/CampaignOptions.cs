using System.CommandLine;
using System.Diagnostics;
using FddMimo.Campaigns;
using FddMimo.Formats;
using FddMimo.Reports;
using FddMimo.Reports.Simulation;
using FddMimo.Simulation;

namespace FddMimo.Cli;

/// <summary>What <c>simulate</c> and <c>submit</c> share: the scenario, the folder and the dry run.</summary>
internal sealed class CampaignOptions
{
    private const string DefaultSweep = "0,3,6,9,12,15,18,21";

    private readonly Option<string> _out = new("--out") { HelpName = "DIR", Description = "The output folder; a run resumes what it holds [default: fddmimo-results/<hash of the scenario>]" };
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace the folder's results if they are of a different scenario" };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Print the grid with estimates of time and memory, and write nothing" };
    private readonly SettingFlags _settings;

    public CampaignOptions(Command command)
    {
        command.Add(_out);
        command.Add(_overwrite);
        command.Add(_dryRun);
        _settings = new SettingFlags(command, _ => true, withFile: true);
    }

    /// <summary>Prints a summary's table and warnings, and says where the report is.</summary>
    public static void Show(Terminal terminal, Summary summary, string folder)
    {
        var grid = new ResultGrid(summary);
        string station = summary.Simulator.Scenario.Text("base_station") is string name ? $" from base station {InputFile.Printable(name)}" : "";
        terminal.Out.Write(ResultTables.Results(grid).ToText());
        terminal.Out.WriteLine($"Sum rates in bit/s/Hz with 95 % intervals; {SimulationFiles.Partial(summary) ?? $"{summary.Drops} drops"}{station}. Report: {Path.Combine(folder, SimulationFiles.Report)}");
        terminal.Warn(grid.Result.Warnings);
    }

    /// <summary>Reads and checks the scenario. With nothing said of what to simulate, it is the baseline cell with a sweep over bits.</summary>
    public LoadedScenario Load(ParseResult parsed, int? defaultThreads)
    {
        Scenario scenario = _settings.Read(parsed);
        if (!_settings.HasFile(parsed) && scenario.Keys.All(key => key is "format" or "seed" or "drops" or "precision" or "threads"))
        {
            scenario.Set("bits", DefaultSweep);
        }

        return new LoadedScenario(scenario.Threads is null && defaultThreads is int threads ? scenario.Set("threads", Math.Min(threads, Limits.Threads)) : scenario);
    }

    public CampaignFolder Claim(ParseResult parsed, LoadedScenario scenario, string? role = null) =>
        CampaignFolder.Claim(parsed.GetValue(_out), scenario, parsed.GetValue(_overwrite), role);

    /// <summary>Does the dry run, if one is asked for.</summary>
    public bool DryRun(ParseResult parsed, LoadedScenario scenario, Terminal terminal)
    {
        if (!parsed.GetValue(_dryRun))
        {
            return false;
        }

        Simulator simulator = scenario.Simulator;
        string[] keys = [.. simulator.Scenario.Swept.Select(setting => setting.Key).Union(["antennas", "users"])];
        int drops = simulator.Scenario.Drops, threads = Math.Min(simulator.Threads, drops);
        terminal.Warn(scenario.Warnings);
        terminal.Out.Write(new Table(keys, [.. simulator.Grid.Select(point => keys.Select(key => SettingTable.Find(key).Read!(point.Settings)).ToArray())]).ToText());
        terminal.Out.WriteLine($"Grid: {simulator.Grid.Count} point(s) x {simulator.Schemes.Count} scheme(s) ({string.Join(", ", simulator.Schemes.Select(scheme => scheme.Name))}) x {drops} drops");
        terminal.Out.WriteLine($"Memory estimate: at most about {Math.Ceiling(Limits.Bytes(simulator.Grid.Select(point => point.Settings), simulator.Source, threads) / 1e6)} MB");
        terminal.Out.WriteLine($"Disk estimate: {Math.Ceiling((double)drops * (new PartFormat(simulator, []).RecordBytes + (100 * simulator.Grid.Count * simulator.Schemes.Count)) / 1e6)} MB");
        (double seconds, bool finished) = SecondsPerDrop(simulator);
        terminal.Out.WriteLine($"Time estimate: {(finished ? "about" : "more than")} {Terminal.Duration(seconds * drops / Math.Min(threads, Environment.ProcessorCount))} on {threads} thread(s) here; "
            + $"{Terminal.Duration(seconds * drops)} of processor time");
        return true;
    }

    /// <summary>Times drops on one thread for two seconds, counting the later half, which no longer includes compilation. Gives up after twenty.</summary>
    private static (double Seconds, bool Finished) SecondsPerDrop(Simulator simulator)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(20));
        var clock = Stopwatch.StartNew();
        var times = new List<double>();
        try
        {
            times.AddRange(OrderedWorkers.Map<object>(Enumerable.Range(0, int.MaxValue).TakeWhile(_ => clock.Elapsed.TotalSeconds < 2), 1, Timed, limit.Token).Cast<double>());
        }
        catch (OperationCanceledException)
        {
            return (clock.Elapsed.TotalSeconds, false);
        }

        return (times.Skip(times.Count / 2).Average(), true);

        Func<int, object> Timed()
        {
            var runner = new DropRunner(simulator);
            return drop =>
            {
                long start = Stopwatch.GetTimestamp();
                runner.Run(drop);
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            };
        }
    }
}
