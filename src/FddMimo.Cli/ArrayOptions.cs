using System.CommandLine;

namespace FddMimo.Cli;

/// <summary>The options that pick an array out of a file and name its axes.</summary>
internal sealed class ArrayOptions
{
    public ArrayOptions(Command command, string variable, string axes)
    {
        command.Add(Variable = new Option<string>("--variable") { HelpName = "name", Description = $"The array to read [default: {variable}, or the file's only array]" });
        command.Add(Axes = new Option<string>("--axes") { HelpName = "name,...", Description = $"The array's axes in the file's order; a repeated name merges axes [default: {axes}]" });
    }

    public Option<string> Variable { get; }

    public Option<string> Axes { get; }
}
