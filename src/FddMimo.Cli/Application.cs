using System.CommandLine;
using FddMimo.Cli.Commands;
using FddMimo.Formats;
using FddMimo.Simulation;

namespace FddMimo.Cli;

/// <summary>The commands, and what every failure becomes: one line on stderr and an exit status.</summary>
internal static class Application
{
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static int Run(string[] args, Terminal terminal)
    {
        // What follows "--" in a submission is sbatch's.
        int split = args is ["submit", ..] && args.Contains("--") ? Array.IndexOf(args, "--") : args.Length;
        var root = new RootCommand("FDD massive MIMO: paths from uplink pilots, a few bits of feedback, robust precoding.")
        {
            SimulateCommand.Create(terminal),
            ReproduceCommand.Create(terminal),
            EstimateCommand.Create(terminal),
            FeedbackCommand.Create(terminal),
            PrecodeCommand.Create(terminal),
            InspectCommand.Create(terminal),
            ExportCommand.Create(terminal),
            SubmitCommand.Create(terminal, [.. args.Skip(split + 1)]),
            MergeCommand.Create(terminal),
            TaskCommand.Create(terminal),
        };
        try
        {
            ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args[..split], new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
            RequireUnderstood(parsed, args[..split]);
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception fault)
        {
            (int status, string message) = fault switch
            {
                InputException => (BadInput, fault.Message),
                OperationCanceledException => (Interrupted, "interrupted"),
                IOException or UnauthorizedAccessException => (Failed, $"{fault.Message.TrimEnd('.')}; earlier output and saved drops are intact, so mend the cause and run the same command again"),
                OutOfMemoryException => (Failed, "out of memory; use fewer threads or a smaller problem"),
                _ => (Failed, $"internal error, please report it: {fault.GetType().Name}: {fault.Message} in {fault.TargetSite?.DeclaringType?.Name}.{fault.TargetSite?.Name}"),
            };
            terminal.Error.WriteLine("fddmimo: " + InputFile.Printable(message));
            return status;
        }
    }

    /// <summary>An unknown flag would otherwise be taken for a file name, and the parser's own complaints fill a screen.</summary>
    private static void RequireUnderstood(ParseResult parsed, string[] args)
    {
        Command command = parsed.CommandResult.Command;
        string[] flags = ["--help", "--version", .. command.Options.SelectMany(option => option.Aliases.Append(option.Name))];
        string help = $"see fddmimo {(command is RootCommand ? "" : command.Name + " ")}--help";
        if (command is RootCommand && args is [string first, ..] && !first.StartsWith('-'))
        {
            throw new InputException($"'{first}' is not a command{Spelling.Suggest(first, command.Subcommands.Select(known => known.Name))}; {help}");
        }

        for (int i = 0; i < args.Length; i++)
        {
            string flag = args[i].Split('=')[0];
            if (flag.StartsWith("--", StringComparison.Ordinal) && flag.Length > 2 && !flags.Contains(flag) && (i == 0 || args[i - 1] != SubmitCommand.SbatchFlag))
            {
                throw new InputException(SettingTable.All.Any(setting => setting.Flag == flag)
                    ? $"{flag} does not apply to this command; {help}"
                    : $"{flag} is not an option; did you mean {Spelling.Nearest(flag, flags)}?");
            }
        }

        if (parsed.Errors.Count > 0)
        {
            throw new InputException($"{parsed.Errors[0].Message.TrimEnd('.')}; {help}");
        }
    }
}
