using System.Diagnostics;
using System.Globalization;

namespace FddMimo.Cli.Tests;

/// <summary>One run of the tool.</summary>
internal sealed record Tool(int Status, string Out, string Error)
{
    /// <summary>Runs in this process. The words are split at spaces; the rest, such as paths, are passed whole.</summary>
    public static Tool Run(string words, params string[] rest)
    {
        using StringWriter output = new(), error = new();
        int status = Application.Run([.. words.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. rest], new Terminal(output, error, TestContext.Current.CancellationToken));
        return new Tool(status, output.ToString(), error.ToString());
    }

    public static Tool Succeed(string words, params string[] rest)
    {
        Tool run = Run(words, rest);
        Assert.True(run.Status == 0, run.Error);
        return run;
    }

    /// <summary>Asserts status 2 and one line on stderr that holds the cause.</summary>
    public static void Refuse(string cause, string words, params string[] rest)
    {
        Tool run = Run(words, rest);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Equal((2, 1, ""), (run.Status, run.Error.Count('\n'), run.Out));
    }

    /// <summary>Starts a process of its own, under an optional POSIX shell prelude.</summary>
    public static Process Start(string words, string folder, string? prelude = null)
    {
        string[] command = [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", typeof(Application).Assembly.Location, .. words.Split(' '), "--out", folder];
        command = prelude is null ? command : ["sh", "-c", prelude + "; exec \"$@\"", "sh", .. command];
        return Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
    }

    /// <summary>The rows of a CSV file whose cells hold no commas, by column name.</summary>
    public static Dictionary<string, string>[] Csv(string folder, string name = "results.csv")
    {
        string[][] lines = [.. File.ReadLines(Path.Combine(folder, name)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static void AssertSameFile(string expectedFolder, string actualFolder, string name = "results.csv") =>
        Assert.Equal(File.ReadAllText(Path.Combine(expectedFolder, name)), File.ReadAllText(Path.Combine(actualFolder, name)));
}
