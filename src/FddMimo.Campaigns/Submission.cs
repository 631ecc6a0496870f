using System.Text;

namespace FddMimo.Campaigns;

/// <summary>A campaign as a Slurm job array, with a merge that waits for it.</summary>
/// <param name="Tool">The command that starts this program.</param>
/// <param name="Root">The campaign's folder, as a full path.</param>
/// <param name="Tasks">How many tasks share the drops.</param>
/// <param name="Threads">Processors per task; null to use what Slurm allots.</param>
/// <param name="UserOptions">Passed to sbatch after ours, so that they win.</param>
internal sealed record Submission(string[] Tool, string Root, int Tasks, int? Threads, string[] UserOptions)
{
    /// <summary>Slurm's default MaxArraySize allows this many.</summary>
    public const int MaxTasks = 1000;

    private const string Logs = "logs";

    /// <summary>Refuses sbatch options that would replace the array or the script.</summary>
    public static void Check(string[] userOptions)
    {
        if (userOptions.FirstOrDefault(option => option.Split('=')[0] is "--array" or "--wrap" || option.StartsWith("-a", StringComparison.Ordinal)) is string taken)
        {
            throw new InputException($"the sbatch option {taken} is set by submit itself; use --tasks");
        }
    }

    /// <summary>The batch script for the given tasks. Every path in it is a quoted word.</summary>
    public string ArrayScript(IReadOnlyList<int> tasks) => Script(
        ["--job-name=fddmimo", "--array=" + Ranges(tasks), .. Threads is null ? [] : (string[])[$"--cpus-per-task={Threads}"]],
        $"{Words([.. Tool, "task", Root, "--tasks", $"{Tasks}"])} --task \"$SLURM_ARRAY_TASK_ID\"");

    public string MergeScript() => Script(["--job-name=fddmimo-merge"], Words([.. Tool, "merge", Root]));

    /// <summary>The commands that would send the two scripts by hand.</summary>
    public string ByHand() => $"{Words(["sbatch", .. UserOptions])} SCRIPT, and when it has ended: {Words([.. Tool, "merge", Root])}";

    /// <summary>Sends the tasks, if there are any, and then a merge that waits for them and for <paramref name="running"/>.</summary>
    /// <param name="tasks">Those to send.</param>
    /// <param name="running">Earlier jobs of this campaign that have not ended.</param>
    /// <param name="sent">Told each job's id as soon as Slurm has taken it.</param>
    public void Send(IReadOnlyList<int> tasks, IEnumerable<string> running, Action<string> sent)
    {
        Directory.CreateDirectory(Path.Combine(Root, Logs));
        List<string> awaited = [.. running];
        if (tasks.Count > 0)
        {
            awaited.Add(Slurm.Submit(ArrayScript(tasks), [Output("%A_%a"), .. UserOptions]));
            sent(awaited[^1]);
        }

        // After any ending, not only success: the merge is what names a task that failed.
        sent(Slurm.Submit(MergeScript(), [Output("%j-merge"), .. UserOptions, .. awaited.Count == 0 ? [] : (string[])["--dependency=afterany:" + string.Join(':', awaited)]]));
    }

    /// <summary>Sorted numbers as Slurm writes them: 0-3,7.</summary>
    public static string Ranges(IReadOnlyList<int> numbers) => string.Join(',', numbers
        .Select((number, place) => (number, Run: number - place)).GroupBy(entry => entry.Run, entry => entry.number)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    private static string Script(string[] directives, string command) =>
        new StringBuilder("#!/bin/sh\n").AppendJoin("", directives.Select(directive => $"#SBATCH {directive}\n")).Append("exec ").Append(command).Append('\n').ToString();

    private static string Words(IEnumerable<string> words) => string.Join(' ', words.Select(word =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=:,".Contains(c, StringComparison.Ordinal)) ? word : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'"));

    /// <summary>Slurm reads % in a log's path as a pattern, and cannot name a path that holds a backslash, so then there is no log.</summary>
    private string Output(string pattern) => "--output=" + (Root.Contains('\\', StringComparison.Ordinal) ? "/dev/null"
        : Path.Combine(Root.Replace("%", "%%", StringComparison.Ordinal), Logs, pattern + ".log"));
}
