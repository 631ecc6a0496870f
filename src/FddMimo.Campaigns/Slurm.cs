using System.ComponentModel;
using System.Diagnostics;

namespace FddMimo.Campaigns;

/// <summary>Slurm's own commands. Arguments reach them directly, never through a shell.</summary>
internal static class Slurm
{
    /// <summary>Sends a batch script and returns the job's id.</summary>
    public static string Submit(string script, IEnumerable<string> options)
    {
        (int status, string output, string error) = Run("sbatch", ["--parsable", .. options], script);
        string id = output.Trim().Split('\n')[^1].Split(';')[0];
        return status == 0 && id.Length > 0 && id.All(char.IsAsciiDigit) ? id
            : throw new InputException($"sbatch did not take the job ({OneLine(error.Length > 0 ? error : output)}); correct the sbatch options and submit again");
    }

    /// <summary>Those of the jobs that are waiting or running, an entry per array task; the task is null for a plain job.</summary>
    public static List<(string Job, int? Task)> Active(IReadOnlyList<string> jobs)
    {
        if (jobs.Count == 0)
        {
            return [];
        }

        // Asking for the user's jobs, not for these ids, is no error once Slurm has forgotten them.
        (int status, string output, string error) = Run(
            "squeue", ["--noheader", "--array", "--user=" + Environment.UserName, "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED", "--format=%F %K"], "");
        return status != 0 ? throw new IOException($"squeue failed ({OneLine(error)}), so it is unknown which tasks still run")
            : [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ')).Where(fields => jobs.Contains(fields[0]))
                .Select(fields => (fields[0], int.TryParse(fields[^1], out int task) ? task : (int?)null))];
    }

    /// <summary>The processors that Slurm gave this job, which it does not always pin; null outside a job.</summary>
    public static int? AllottedThreads() =>
        int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK") ?? Environment.GetEnvironmentVariable("SLURM_CPUS_ON_NODE"), out int count) && count > 0 ? count : null;

    private static string OneLine(string text) => string.Join("; ", text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));

    private static (int Status, string Output, string Error) Run(string command, string[] arguments, string input)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(command, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;
            Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
            try
            {
                process.StandardInput.Write(input);
                process.StandardInput.Close();
            }
            catch (IOException)
            {
                // It refused its options without reading the script, and says why on its own.
            }

            process.WaitForExit();
            return (process.ExitCode, output.Result, error.Result);
        }
        catch (Win32Exception fault)
        {
            throw new InputException($"{command} was not found; run this on a Slurm login node, or use --print-script", fault);
        }
    }
}
