using System.Diagnostics;
using FddMimo.Formats;
using Spectre.Console;

namespace FddMimo.Cli;

/// <summary>Where a command writes: results to <see cref="Out"/>; progress, notes and warnings to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, CancellationToken Interruption)
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(5);
    private static int _counting;

    private readonly HashSet<string> _warned = [];

    /// <summary>True while long work is under way that watches <see cref="Interruption"/>. At other times a signal simply ends the process.</summary>
    public static bool IsCounting => Volatile.Read(ref _counting) > 0;

    /// <summary>Whether <see cref="Error"/> is a terminal, on which a bar can be redrawn.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>A duration as people say it.</summary>
    public static string Duration(double seconds) => seconds switch
    {
        < 100 => $"{Math.Ceiling(seconds)} s",
        < 6000 => $"{Math.Round(seconds / 60)} min",
        < 200_000 => $"{Reports.Table.Short(seconds / 3600)} h",
        _ => $"{Reports.Table.Short(seconds / 86_400)} days",
    };

    public void Note(string text) => Error.WriteLine(InputFile.Printable(text));

    /// <summary>Writes each warning once.</summary>
    public void Warn(params IEnumerable<string?> warnings)
    {
        foreach (string warning in warnings.OfType<string>().Where(_warned.Add))
        {
            Note("warning: " + warning);
        }
    }

    /// <summary>Runs work that counts up to a total, showing how far it is and the time left.</summary>
    /// <param name="unit">What is counted.</param>
    /// <param name="total">The count at the end.</param>
    /// <param name="free">How much of it costs no time, being saved already.</param>
    /// <param name="work">Calls its argument with each new count.</param>
    public T Count<T>(string unit, int total, int free, Func<Action<int>, T> work)
    {
        Interlocked.Increment(ref _counting);
        try
        {
            return IsInteractive ? WithBar(unit, total, free, work) : WithLines(unit, total, free, work);
        }
        finally
        {
            Interlocked.Decrement(ref _counting);
        }
    }

    private T WithBar<T>(string unit, int total, int free, Func<Action<int>, T> work) => AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error) })
        .Progress().AutoClear(true).Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
        .Start(context =>
        {
            ProgressTask bar = context.AddTask(unit, maxValue: Math.Max(1, total - free));
            long shown = 0;
            return work(done =>
            {
                if (Stopwatch.GetElapsedTime(shown).TotalMilliseconds > 100)
                {
                    (bar.Value, bar.Description, shown) = (Math.Max(0, done - free), $"{done} of {total} {unit}", Stopwatch.GetTimestamp());
                }
            });
        });

    private T WithLines<T>(string unit, int total, int free, Func<Action<int>, T> work)
    {
        var clock = Stopwatch.StartNew();
        TimeSpan next = TimeSpan.FromSeconds(1);
        return work(done =>
        {
            if (done > free && (clock.Elapsed >= next || done == total))
            {
                // Lines thin out as a run goes on, so that a log of days stays short.
                next = clock.Elapsed + LineInterval + (clock.Elapsed / 10);
                Note($"{done} of {total} {unit}, " + (done == total ? $"in {Duration(clock.Elapsed.TotalSeconds)}" : $"{Duration(clock.Elapsed.TotalSeconds * (total - done) / (done - free))} left"));
            }
        });
    }
}
