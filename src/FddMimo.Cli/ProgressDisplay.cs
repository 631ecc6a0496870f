using System.Diagnostics;
using Spectre.Console;

namespace FddMimo.Cli;

/// <summary>Shows how far some work is. A timer does the showing, so that it goes on while a single item takes long.</summary>
/// <param name="terminal">Where to show it.</param>
/// <param name="unit">What is counted.</param>
/// <param name="total">The count at the end.</param>
/// <param name="free">How much of it costs no time, being saved already.</param>
/// <param name="underWay">How much is done beyond the last count.</param>
internal sealed class ProgressDisplay(Terminal terminal, string unit, int total, int free, Func<double> underWay)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(5);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _showing = new();
    private int _done;

    private string Counted => $"{_done} of {total} {unit}";

    /// <summary>The share of the work that costs time.</summary>
    private double Share => Math.Clamp((Math.Max(0, _done - free) + underWay()) / Math.Max(1, total - free), 0, 1);

    public T WithBar<T>(Func<Action<int>, T> work) => AnsiConsole
        .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error) })
        .Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
        .Start(context =>
        {
            ProgressTask bar = context.AddTask(unit, maxValue: 1);
            return Watch(work, () =>
            {
                bar.Value = Share;
                bar.Description = Counted;
            });
        });

    public T WithLines<T>(Func<Action<int>, T> work)
    {
        TimeSpan next = TimeSpan.FromSeconds(1);
        T result = Watch(work, () =>
        {
            double share = Share;
            if (share > 0 && _clock.Elapsed >= next)
            {
                // Lines thin out as a run goes on, so that a log of days stays short.
                next = _clock.Elapsed + LineInterval + (_clock.Elapsed / 10);
                string line = $"{Counted} ({Math.Floor(100 * share)} % of the work)";

                // The first seconds of a first item are mostly compilation, and say little of the time that is left.
                bool canTell = _done > free || _clock.Elapsed > LineInterval;
                terminal.Note(canTell ? $"{line}, {Terminal.Duration(_clock.Elapsed.TotalSeconds * (1 - share) / share)} left" : line);
            }
        });
        if (_done == total && total > free)
        {
            terminal.Note($"{Counted}, in {Terminal.Duration(_clock.Elapsed.TotalSeconds)}");
        }

        return result;
    }

    /// <summary>Runs the work, calling <paramref name="show"/> on every tick until it ends, and never after.</summary>
    private T Watch<T>(Func<Action<int>, T> work, Action show)
    {
        bool ended = false;
        using var timer = new Timer(_ => Show(), null, Tick, Tick);
        try
        {
            return work(done => Volatile.Write(ref _done, done));
        }
        finally
        {
            lock (_showing)
            {
                ended = true;
            }
        }

        void Show()
        {
            lock (_showing)
            {
                try
                {
                    if (!ended)
                    {
                        show();
                    }
                }
                catch (IOException)
                {
                    // A log that cannot be written is no reason to end the work.
                }
            }
        }
    }
}
