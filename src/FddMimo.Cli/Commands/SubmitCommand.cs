using System.CommandLine;
using FddMimo.Campaigns;
using FddMimo.Formats;

namespace FddMimo.Cli.Commands;

/// <summary><c>submit</c>: a campaign as a Slurm job array.</summary>
internal static class SubmitCommand
{
    public const string SbatchFlag = "--sbatch";

    private const int DefaultTasks = 16;

    public static Command Create(Terminal terminal, string[] trailing)
    {
        var command = new Command("submit", "Send a simulation to Slurm as a job array with a dependent merge. A second call sends only what is missing. Anything after -- goes to sbatch.");
        var tasks = new Option<int?>("--tasks") { HelpName = "count", Description = $"Array tasks that share the drops, at most {Submission.MaxTasks} [default: as before, or {DefaultTasks}]" };
        var sbatch = new Option<string[]>(SbatchFlag) { HelpName = "option", Description = "An option for sbatch, such as --sbatch=--time=2:00:00; may be repeated" };
        var print = new Option<bool>("--print-script", "--print") { Description = "Prepare the folder and print the array's script, but send nothing" };
        command.Add(tasks);
        command.Add(sbatch);
        command.Add(print);
        var options = new CampaignOptions(command);
        command.SetAction(parsed =>
        {
            LoadedScenario scenario = options.Load(parsed, null);
            string[] userOptions = [.. parsed.GetValue(sbatch) ?? [], .. trailing];
            Submission.Check(userOptions);
            int? asked = parsed.GetValue(tasks) is < 1 or > Submission.MaxTasks ? throw new InputException($"--tasks: give a number from 1 to {Submission.MaxTasks}") : parsed.GetValue(tasks);
            if (options.IsDryRun(parsed))
            {
                DryRun.Print(scenario, terminal);
                return;
            }

            using CampaignFolder folder = options.Claim(parsed, scenario, "submit");
            terminal.Warn([.. scenario.Warnings, .. folder.Warnings]);
            int count = Math.Min(asked ?? (folder.Manifest.Tasks > 0 ? folder.Manifest.Tasks : DefaultTasks), scenario.Simulator.Scenario.Drops);
            Send(terminal, folder, new Submission(Self(), Path.GetFullPath(folder.Root), count, scenario.Simulator.Scenario.Threads, userOptions), parsed.GetValue(print));
        });
        return command;
    }

    private static void Send(Terminal terminal, CampaignFolder folder, Submission submission, bool printOnly)
    {
        // Slurm is asked first: a task that ends in between is then seen in the parts.
        List<(string Job, int? Task)> active = printOnly ? [] : Slurm.Active(folder.Manifest.Jobs);
        int[] running = [.. active.Select(entry => entry.Task).OfType<int>().Distinct().Order()];
        if (running.Length > 0 && submission.Tasks != folder.Manifest.Tasks)
        {
            throw new InputException($"--tasks: tasks {Submission.Ranges(running)} of {folder.Manifest.Tasks} are still queued or running; keep that number, or wait for them");
        }

        using var campaign = new Campaign(folder);
        int[] missing = campaign.Summarize().IsComplete ? [] : [.. Enumerable.Range(0, submission.Tasks).Where(task => campaign.Missing(task, submission.Tasks).Any()).Except(running)];
        folder.Save(folder.Manifest with { Tasks = submission.Tasks, Jobs = printOnly ? folder.Manifest.Jobs : [.. active.Select(entry => entry.Job).Distinct()] });
        if (printOnly)
        {
            terminal.Out.Write(missing.Length > 0 ? submission.ArrayScript(missing) : submission.MergeScript());
            terminal.Note("nothing was sent; by hand: " + submission.ByHand());
        }
        else if (missing.Length == 0 && active.Exists(entry => entry.Task is null))
        {
            terminal.Out.WriteLine("Nothing is missing: what is left is already queued or running.");
        }
        else
        {
            submission.Send(missing, folder.Manifest.Jobs, job => folder.Save(folder.Manifest with { Jobs = [.. folder.Manifest.Jobs, job] }));
            string[] jobs = folder.Manifest.Jobs;
            terminal.Out.WriteLine((missing.Length > 0 ? $"Sent tasks {Submission.Ranges(missing)} of {submission.Tasks} as job {jobs[^2]}" : "No task is missing")
                + $"; job {jobs[^1]} will merge the results into {folder.Root}.");
        }
    }

    /// <summary>The command line that started this program, whether through its own launcher or through <c>dotnet</c>.</summary>
    private static string[] Self() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(SubmitCommand).Assembly.Location]
        : [Environment.ProcessPath!];
}
