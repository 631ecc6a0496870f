using System.CommandLine;
using FddMimo.Formats;

namespace FddMimo.Cli;

/// <summary>The <c>--out</c> option of a command that writes one file.</summary>
internal static class OutputFile
{
    public static Option<string> Add(Command command, string description)
    {
        var option = new Option<string>("--out") { HelpName = "FILE", Description = description, Required = true };
        command.Add(option);
        return option;
    }

    /// <summary>Refuses, before any work, a path that cannot be written or that would replace an input.</summary>
    public static string Check(string path, params string?[] inputs)
    {
        AtomicFile.RequireWritable(path);
        return inputs.Any(input => !string.IsNullOrWhiteSpace(input) && Resolve(input) == Resolve(path))
            ? throw InputFile.Error(path, "the output would replace an input; choose another name")
            : path;

        static string Resolve(string name) => (File.Exists(name) ? File.ResolveLinkTarget(name, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(name);
    }
}
