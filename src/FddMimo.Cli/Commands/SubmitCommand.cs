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
        var command = new Command(
            "submit",
            "Send a simulation to Slurm as a job array with a dependent merge. A second call sends only what is missing. "
            + "Anything after -- goes to sbatch.");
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
            int? asked = parsed.GetValue(tasks);
            if (asked is < 1 or > Submission.MaxTasks)
            {
                throw new InputException($"--tasks: give a number from 1 to {Submission.MaxTasks}");
            }

            if (options.IsDryRun(parsed))
            {
                DryRun.Print(scenario, terminal);
                return;
            }

            using CampaignFolder folder = options.Claim(parsed, scenario, "submit");
            terminal.Note(scenario.Statement);
            terminal.Warn([.. scenario.Warnings, .. folder.Warnings]);
            int usual = folder.Manifest.Tasks > 0 ? folder.Manifest.Tasks : DefaultTasks;
            int count = Math.Min(asked ?? usual, scenario.Simulator.Scenario.Drops);
            var submission = new Submission(Self(), Path.GetFullPath(folder.Root), count, scenario.Simulator.Scenario.Threads, userOptions);
            Send(terminal, folder, submission, parsed.GetValue(print));
        });
        return command;
    }

    private static void Send(Terminal terminal, CampaignFolder folder, Submission submission, bool printOnly)
    {
        // Slurm is asked first: a task that ends in between is then seen in the parts.
        SlurmJob[] known = [.. folder.Manifest.Jobs.Select(SlurmJob.Parse).OfType<SlurmJob>()];
        List<QueueEntry> active = printOnly ? [] : Slurm.Active(known);
        int[] running = Tasks(active);
        if (running.Length > 0 && submission.Tasks != folder.Manifest.Tasks)
        {
            throw new InputException($"--tasks: tasks {Submission.Ranges(running)} of {folder.Manifest.Tasks} are still queued or running; "
                + "keep that number, or wait for them");
        }

        using var campaign = new Campaign(folder);
        IEnumerable<int> unfinished = Enumerable.Range(0, submission.Tasks).Where(task => campaign.Missing(task, submission.Tasks).Any());
        int[] missing = campaign.Summarize().IsComplete ? [] : [.. unfinished.Except(running)];
        List<SlurmJob> jobs = [.. known.Where(job => printOnly || active.Exists(entry => entry.Job == job))];
        Save();
        if (printOnly)
        {
            terminal.Out.Write(missing.Length > 0 ? submission.ArrayScript(missing) : submission.MergeScript());
            terminal.Note("nothing was sent; by hand: " + submission.ByHand());
            return;
        }

        terminal.Warn(Stalled(active));
        if (missing.Length == 0 && active.Exists(entry => entry.Task is null))
        {
            terminal.Out.WriteLine("Nothing is missing: what is left is already queued or running.");
            return;
        }

        // Each job is saved as soon as Slurm has taken it, in case the next is refused.
        string sent = "No task is missing";
        if (missing.Length > 0)
        {
            jobs.Add(submission.SendTasks(missing));
            Save();
            sent = $"Sent tasks {Submission.Ranges(missing)} of {submission.Tasks} as job {jobs[^1]}";
        }

        jobs.Add(submission.SendMerge(jobs));
        Save();
        terminal.Out.WriteLine($"{sent}; job {jobs[^1]} will merge the results into {folder.Root}.");

        void Save() => folder.Save(folder.Manifest with { Tasks = submission.Tasks, Jobs = [.. jobs.Select(job => job.Stored())] });
    }

    private static int[] Tasks(IEnumerable<QueueEntry> entries) =>
        [.. entries.Select(entry => entry.Task).OfType<int>().Distinct().Order()];

    /// <summary>A warning for each job with parts that are not sent again, and yet may not run by themselves.</summary>
    private static IEnumerable<string> Stalled(List<QueueEntry> active)
    {
        foreach (IGrouping<SlurmJob, QueueEntry> held in active.Where(entry => entry.IsHeld).GroupBy(entry => entry.Job))
        {
            string release = string.Join(' ', ["scontrol", .. held.Key.ClusterOption, "release", held.Key.Id]);
            yield return $"Slurm holds {Name(held)} ({held.First().Reason}); run {release}, or cancel the job and submit again";
        }

        foreach (IGrouping<SlurmJob, QueueEntry> ending in active.Where(entry => entry.IsCompleting).GroupBy(entry => entry.Job))
        {
            yield return $"Slurm is still cleaning up after {Name(ending)}; submit again when that is over";
        }

        static string Name(IGrouping<SlurmJob, QueueEntry> entries) => Tasks(entries) is { Length: > 0 } tasks
            ? $"tasks {Submission.Ranges(tasks)} of job {entries.Key}"
            : $"the merge, job {entries.Key}";
    }

    /// <summary>The command line that started this program, whether through its own launcher or through <c>dotnet</c>.</summary>
    private static string[] Self() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(SubmitCommand).Assembly.Location]
        : [Environment.ProcessPath!];
}
