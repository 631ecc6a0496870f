using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using FddMimo.Campaigns;
using FddMimo.Formats;
using FddMimo.Native.Hosting;
using FddMimo.Simulation;

namespace FddMimo.Native.Calls;

/// <summary><c>fddmimo_simulate</c> and <c>fddmimo_simulate_with</c>.</summary>
internal static class SimulateCall
{
    private const string ChannelPrefix = "channel.";

    public static Response Run(Request request, IHost? host)
    {
        string[] channelInputs = [.. request.Names.Where(name => name.StartsWith(ChannelPrefix, StringComparison.Ordinal))];
        request.Allow([.. HostedCatalog.Inputs, .. channelInputs]);
        string? folder = request.Take("out");
        bool overwrite = request.TakeSwitch("overwrite");
        bool perDrop = request.TakeSwitch("per_drop");
        Catalog catalog = HostedCatalog.Of(request, host);
        Scenario scenario = request.OfSimulation();
        bool hasOwnCode = request.Has("feedback") || request.Has("precoders");
        if (hasOwnCode && !scenario.Has("threads"))
        {
            // The host's steps then come in a fixed order, each user's decode straight after its encode.
            scenario.Set("threads", 1);
        }

        LoadedScenario loaded = channelInputs.Length == 0
            ? new LoadedScenario(scenario, catalog)
            : new LoadedScenario(scenario, catalog, ChannelArrays(request, channelInputs, isSaved: folder is not null));
        var study = new Study(loaded) { Folder = folder, Overwrite = overwrite, KeepsDrops = perDrop };
        using var watcher = new StopWatcher(request);
        StudyResult result = study.Run(new Progress(request, host, loaded.Simulator.Scenario.Drops), watcher.Token);
        return new Response(
            [.. ResultArrays.Means(loaded.Simulator, result.Rows), .. perDrop ? ResultArrays.Drops(result) : []],
            study.Statement,
            [.. result.Warnings, .. UnusedWarnings(request, loaded)]);
    }

    /// <summary>The arrays as a file. If drops are saved, its name holds their hash, so that other arrays do not resume them.</summary>
    private static ArrayFile ChannelArrays(Request request, string[] inputs, bool isSaved)
    {
        (string Name, NumericArray Array)[] arrays =
            [.. inputs.Order(StringComparer.Ordinal).Select(name => (name[ChannelPrefix.Length..], request.Numbers(name)))];
        if (!isSaved)
        {
            return ArrayFile.InMemory("arrays", arrays);
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach ((string name, NumericArray array) in arrays)
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{name}: {NumericArray.Describe(array.Shape)}\n"));
            hash.AppendData(MemoryMarshal.AsBytes(array.Re.AsSpan()));
            hash.AppendData(MemoryMarshal.AsBytes(array.Im.AsSpan()));
        }

        return ArrayFile.InMemory($"arrays-{Convert.ToHexStringLower(hash.GetCurrentHash())[..16]}", arrays);
    }

    private static IEnumerable<string> UnusedWarnings(Request request, LoadedScenario loaded)
    {
        IEnumerable<string> Announced(string key, string kind) =>
            request.Has(key) ? request.Texts(key).Values.Select(name => $"{kind} {name}") : [];

        return Announced("feedback", "feedback").Concat(Announced("precoders", "precoder"))
            .Except(loaded.OwnParts, StringComparer.OrdinalIgnoreCase)
            .Select(part => $"your {part} is in none of the schemes, and so did not run; add it to schemes");
    }

    private sealed class Progress(Request request, IHost? host, int drops) : IProgress<int>
    {
        public void Report(int value)
        {
            request.ThrowIfStopped();
            host?.Ask("progress", "", ("drops", new NumericArray([2], [value, drops]) { IsInteger = true }));
        }
    }
}
