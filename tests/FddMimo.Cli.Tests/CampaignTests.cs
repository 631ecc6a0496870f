using System.Diagnostics;
using FddMimo.Campaigns;
using FddMimo.Formats;
using FddMimo.Simulation;

namespace FddMimo.Cli.Tests;

public sealed class CampaignTests : IDisposable
{
    private const string Cell = "--antennas 16 --users 4 --bits 3,9 --schemes perfect+zf,phase+robust";

    private readonly TempFolder _folder = new();

    private string Run => _folder["run"];

    private string Part => Path.Combine(Run, "parts", "local.drops");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Raising_or_lowering_drops_reuses_what_is_saved()
    {
        Tool.Succeed($"simulate {Cell} --drops 10 --out", Run);
        Assert.Contains("resuming: 10 drops", Tool.Succeed($"simulate {Cell} --drops 25 --threads 1 --out", Run).Error, StringComparison.Ordinal);
        AssertSameAsUninterrupted("--drops 25");
        long size = new FileInfo(Part).Length;
        Tool.Succeed($"simulate {Cell} --drops 7 --out", Run);
        AssertSameAsUninterrupted("--drops 7");
        Assert.Equal(size, new FileInfo(Part).Length);
    }

    [Theory]
    [InlineData("torn")]
    [InlineData("flipped")]
    [InlineData("header")]
    [InlineData("zeros")]
    public void Damaged_records_are_named_and_computed_again(string damage)
    {
        Tool.Succeed($"simulate {Cell} --drops 20 --out", Run);
        byte[] bytes = File.ReadAllBytes(Part);
        bytes[damage == "header" ? 20 : bytes.Length / 2] ^= (byte)(damage is "flipped" or "header" ? 1 : 0);
        File.WriteAllBytes(Part, damage switch { "torn" => bytes[..^17], "zeros" => [.. bytes[..^500], .. new byte[4096]], _ => bytes });
        Tool.Refuse("local.drops", "merge", Run);
        Assert.Contains("local.drops", Tool.Succeed($"simulate {Cell} --drops 20 --out", Run).Error, StringComparison.Ordinal);
        AssertSameAsUninterrupted("--drops 20");
    }

    [Fact]
    public void Twenty_kills_at_random_moments_lose_nothing()
    {
        var random = new Random(1);
        for (int kill = 0; kill < 20; kill++)
        {
            long before = Saved();
            using Process process = Tool.Start($"simulate {Cell} --drops 30000 --threads 1", Run);

            // Some kills come while it starts, most while it saves.
            WaitUntil(() => kill % 4 == 0 || Saved() > before || process.HasExited);
            Thread.Sleep(random.Next(kill % 4 == 0 ? 400 : 60));
            process.Kill();
            process.WaitForExit();
        }

        Assert.Contains("resuming", Tool.Succeed($"simulate {Cell} --drops 30000 --out", Run).Error, StringComparison.Ordinal);
        AssertSameAsUninterrupted("--drops 30000");
    }

    [Fact]
    public void A_disk_that_fills_up_costs_no_saved_drop_or_earlier_result()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "A limit on file size stands in for the full disk.");
        Tool.Succeed($"simulate {Cell} --drops 5 --out", Run);

        // The runtime's own double mapping of code is a file too, and would hit the limit first.
        using Process process = Tool.Start($"simulate {Cell} --drops 600", Run, "trap '' XFSZ; ulimit -f 200; export DOTNET_EnableWriteXorExecute=0");
        Assert.Contains("saved drops are intact", process.StandardError.ReadToEnd(), StringComparison.Ordinal);
        process.WaitForExit();
        Assert.Equal(1, process.ExitCode);
        AssertSameAsUninterrupted("--drops 5");
        Assert.Contains("resuming: 261 drops", Tool.Succeed($"simulate {Cell} --drops 600 --out", Run).Error, StringComparison.Ordinal);
        AssertSameAsUninterrupted("--drops 600");
    }

    [Fact]
    public void A_signal_leaves_a_partial_report_and_a_second_run_is_kept_out_meanwhile()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The signal is sent with kill.");
        using Process process = Tool.Start($"simulate {Cell} --drops 5000000", Run);
        WaitUntil(() => Saved() > 10_000);
        Tool.Refuse("another run is writing", $"simulate {Cell} --drops 5000000 --out", Run);
        Tool.Refuse("another run is writing", "simulate --users 2 --overwrite --out", Run);

        // A test runner in the background inherits an ignored SIGINT. Both signals take the same path.
        Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]).WaitForExit();
        process.WaitForExit();
        Assert.Equal(130, process.ExitCode);
        Assert.All(Tool.Csv(Run), row => Assert.Equal($"partial: {row["drops"]} of 5000000 drops", row["status"]));
        Assert.Contains("This report is partial", File.ReadAllText(Path.Combine(Run, "report.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_folder_of_something_else_needs_overwrite()
    {
        string table = _folder.Write("paths.csv", "user,angle_deg,gain_db\na,10,-100\nb,-20,-105\n");
        Tool.Succeed("simulate --drops 3 --antennas 8,16 --bits 3,6 --channel", table, "--out", Run);
        Tool.Refuse("seed is 1 there and 2 here", "simulate --drops 3 --antennas 8,16 --bits 3,6 --seed 2 --channel", table, "--out", Run);

        // The same content under another name is the same campaign.
        File.Move(table, table = _folder["moved.csv"]);
        Assert.Contains("resuming", Tool.Succeed("simulate --drops 3 --antennas 8,16 --bits 3,6 --overwrite --channel", table, "--out", Run).Error, StringComparison.Ordinal);
        File.AppendAllText(table, "b,40,-110\n");
        Tool.Refuse("the channel file has changed", "simulate --drops 3 --antennas 8,16 --bits 3,6 --channel", table, "--out", Run);
        Tool.Refuse("the channel file has changed", "merge", Run);

        File.WriteAllText(Path.Combine(Run, "notes.txt"), "mine");
        Tool.Succeed($"simulate {Cell} --drops 3 --overwrite --out", Run);
        AssertSameAsUninterrupted("--drops 3");
        Assert.Equal((false, true), (File.Exists(Path.Combine(Run, "sum_rate_2.svg")), File.Exists(Path.Combine(Run, "notes.txt"))));
        Tool.Refuse("a scenario.toml from something else", "simulate", _folder.Write("scenario.toml", "drops = 2"), "--out", _folder.Root);
    }

    [Theory]
    [InlineData("", "--element isotropic", "element is isotropic,tr38901 there and isotropic here")]
    [InlineData("--element isotropic", "", "element is isotropic there and isotropic,tr38901 here")]
    public void A_setting_that_follows_a_sweep_is_not_taken_for_its_default(string first, string second, string cause)
    {
        const string Sweep = "simulate --users 2 --columns 4 --rows 1,2 --schemes perfect+zf --drops 2";
        Tool.Succeed($"{Sweep} {first} --out", Run);
        Tool.Refuse(cause, $"{Sweep} {second} --out", Run);
        Assert.Contains("resuming: 2 drops", Tool.Succeed($"{Sweep} {first} --out", Run).Error, StringComparison.Ordinal);

        Tool.Succeed($"{Sweep} {second} --overwrite --out", Run);
        Tool.Succeed($"{Sweep} {second} --out", _folder["fresh"]);
        Tool.AssertSameFile(_folder["fresh"], Run);
    }

    [Theory]
    [InlineData("--drops 41")]
    [InlineData("--drops 400 --precision 0.03")]
    public void Tasks_merge_into_the_uninterrupted_result_and_no_drop_counts_twice(string amount)
    {
        Assert.Contains("#SBATCH --array=0-3\n", Tool.Succeed($"submit {Cell} {amount} --tasks 4 --print-script --out", Run).Out, StringComparison.Ordinal);
        Assert.All([0, 2, 3], task => Tool.Succeed($"task --task {task} --tasks 4", Run));
        Tool.Refuse("missing, from task-1;", "merge", Run);
        Assert.False(File.Exists(Path.Combine(Run, "results.csv")));
        Assert.Contains("partial", Tool.Succeed("merge --partial", Run).Out, StringComparison.Ordinal);
        Assert.Contains("#SBATCH --array=1\n", Tool.Succeed($"submit {Cell} {amount} --print-script --out", Run).Out, StringComparison.Ordinal);

        Tool.Succeed("task --task 1 --tasks 4", Run);
        File.Copy(Path.Combine(Run, "parts", "task-2.drops"), Path.Combine(Run, "parts", "task-2 copy.drops"));
        Tool.Succeed("simulate --users 2 --drops 50 --out", _folder["other"]);
        File.Copy(_folder["other/parts/local.drops"], Path.Combine(Run, "parts", "stray.drops"));
        Assert.Contains("stray.drops is damaged at its start or belongs to another scenario", Tool.Succeed("merge", Run).Error, StringComparison.Ordinal);
        AssertSameAsUninterrupted(amount);
    }

    [Fact]
    public void Paths_stay_data_in_the_batch_script()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The script is for a POSIX shell.");
        const string Awkward = "/a b/it's \"$(echo no)\" `echo no`;\n#SBATCH --x\\";
        string script = new Submission(["printf", "%s|"], Awkward, 9, null, []).ArrayScript([0, 1, 2, 5, 7, 8]);
        Assert.StartsWith("#!/bin/sh\n#SBATCH --job-name=fddmimo\n#SBATCH --array=0-2,5,7-8\nexec ", script, StringComparison.Ordinal);
        using Process shell = Process.Start(new ProcessStartInfo("sh", ["-c", script]) { RedirectStandardOutput = true, Environment = { ["SLURM_ARRAY_TASK_ID"] = "5" } })!;
        Assert.Equal($"task|{Awkward}|--tasks|9|--task|5|", shell.StandardOutput.ReadToEnd());
        Tool.Refuse("set by submit itself", "submit --out", Run, "--", "--array=1-2");
    }

    [Fact]
    public void A_campaign_stored_in_format_1_opens_whole_and_extends()
    {
        string stored = Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1");
        Directory.CreateDirectory(Path.Combine(Run, "parts"));
        Assert.All([Manifest.FileName, "parts/local.drops"], name => File.Copy(Path.Combine(stored, name), Path.Combine(Run, name)));
        Tool.Succeed("merge", Run);
        Assert.All(Tool.Csv(stored).Zip(Tool.Csv(Run)), rows => Assert.Subset(rows.Second.ToHashSet(), rows.First.ToHashSet()));

        // Its scenario still names the same drops.
        Tool.Succeed("simulate", Path.Combine(stored, "scenario.toml"), "--out", _folder["again"]);
        Assert.All(Tool.Csv(stored).Zip(Tool.Csv(_folder["again"])), rows => Assert.Equal(Tool.Number(rows.First["sum_rate"]), Tool.Number(rows.Second["sum_rate"]), 1e-6));
        Assert.Contains("resuming: 3 drops", Tool.Succeed("simulate --drops 5", Path.Combine(stored, "scenario.toml"), "--out", Run).Error, StringComparison.Ordinal);

        (Manifest.Of(new LoadedScenario(new Scenario())) with { Format = Manifest.CurrentFormat + 1 }).Write(Run);
        Tool.Refuse("upgrade FddMimo", "merge", Run);
    }

    private static void WaitUntil(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(condition, TimeSpan.FromMinutes(2)));

    private long Saved() => File.Exists(Part) ? new FileInfo(Part).Length : 0;

    private void AssertSameAsUninterrupted(string amount)
    {
        using var straight = new TempFolder();
        Tool.Succeed($"simulate {Cell} {amount} --out", straight.Root);
        Assert.All(["results.csv", "drops.csv", "differences.csv"], name => Tool.AssertSameFile(straight.Root, Run, name));
    }
}
