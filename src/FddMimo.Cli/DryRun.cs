using System.Diagnostics;
using FddMimo.Campaigns;
using FddMimo.Formats;
using FddMimo.Reports;
using FddMimo.Simulation;

namespace FddMimo.Cli;

/// <summary>What a scenario would take, without running it.</summary>
internal static class DryRun
{
    /// <summary>Prints the grid with estimates of memory, disk and time.</summary>
    public static void Print(LoadedScenario scenario, Terminal terminal)
    {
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
