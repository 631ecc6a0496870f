using System.Diagnostics;
using FddMimo.Campaigns;
using FddMimo.Formats;
using FddMimo.Reports;
using FddMimo.Simulation;

namespace FddMimo.Cli;

/// <summary>What a scenario would take, without running it.</summary>
internal static class DryRun
{
    // A row of drops.csv, roughly.
    private const int CsvBytesPerRow = 110;

    /// <summary>Prints the grid with estimates of memory, disk and time.</summary>
    public static void Print(LoadedScenario scenario, Terminal terminal)
    {
        Simulator simulator = scenario.Simulator;
        int drops = simulator.Scenario.Drops;
        int threads = Math.Min(simulator.Threads, drops);
        terminal.Note(scenario.Statement);
        terminal.Warn(scenario.Warnings);

        string[] keys = [.. simulator.Scenario.Swept.Select(setting => setting.Key).Union(["antennas", "users"])];
        string[][] points = [.. simulator.Grid.Select(point => keys.Select(key => SettingTable.Find(key).Read!(point.Settings)).ToArray())];
        string schemes = string.Join(", ", simulator.Schemes.Select(scheme => scheme.Name));
        terminal.Out.Write(new Table(keys, points).ToText());
        terminal.Out.WriteLine($"Grid: {simulator.Grid.Count} point(s) x {simulator.Schemes.Count} scheme(s) ({schemes}) x {drops} drops");

        double memory = MemoryEstimate.Bytes(simulator.Plan, simulator.Source, threads);
        double disk = (double)drops * (new PartFormat(simulator, []).RecordBytes + (CsvBytesPerRow * simulator.Plan.Rows));
        terminal.Out.WriteLine($"Memory estimate: at most about {Math.Ceiling(memory / 1e6)} MB");
        terminal.Out.WriteLine($"Disk estimate: {Math.Ceiling(disk / 1e6)} MB");

        // Writing the report takes about as long as starting up did: both are mostly compilation.
        using var process = Process.GetCurrentProcess();
        double overhead = 2 * Math.Min(process.TotalProcessorTime.TotalSeconds, 1);
        var estimate = TimeEstimate.Measure(simulator);
        int cores = Math.Min(threads, Environment.ProcessorCount);
        double seconds = overhead + estimate.Seconds((drops + cores - 1) / cores);
        string about = estimate.IsRough ? "very roughly" : "about";
        terminal.Out.WriteLine($"Time estimate: {about} {Terminal.Duration(seconds)} on {threads} thread(s) here; "
            + $"{Terminal.Duration(overhead + estimate.Seconds(drops))} of processor time");
    }
}
