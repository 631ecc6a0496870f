using FddMimo.Precoding;

namespace FddMimo.Simulation;

/// <summary>Computes drops on one thread. A drop is a pure function of the scenario and its index.</summary>
/// <param name="simulator">The scenario.</param>
/// <param name="stepDone">Called after each of a drop's <see cref="DropPlan.Steps"/>. It may throw to abandon the drop.</param>
internal sealed class DropRunner(Simulator simulator, Action? stepDone = null)
{
    private readonly PrecoderWorkspace _workspace = new();
    private readonly double[]? _weights = simulator.Scenario.Weights;
    private readonly long _seed = simulator.Scenario.Seed;

    public DropResult Run(int drop)
    {
        var outcomes = new Outcome[simulator.Plan.Rows];
        foreach (CellWork work in simulator.Plan.Cells)
        {
            Run(work, Cell.Draw(simulator.Source, work.Settings, _seed, drop), outcomes);
        }

        return new DropResult(drop, outcomes);
    }

    /// <summary>All kinds of CSI go through time together, as they hear the same soundings.</summary>
    private void Run(CellWork work, Cell start, Outcome[] outcomes)
    {
        var timeline = new Timeline(start, work.Settings.Time);
        var runs = new CsiRun?[work.Kinds.Length];
        while (timeline.Advance())
        {
            for (int kind = 0; kind < runs.Length; kind++)
            {
                CsiRun run = runs[kind] ??= Begin(work.Kinds[kind]);
                ReportRole role = work.Roles[timeline.Report];
                run.Loop.Exchange(timeline, run.Work.Serves(role));
                if (run.Work.Serves(role))
                {
                    Serve(run, timeline, role);
                }

                if (timeline.Report == work.Roles.Length - 1)
                {
                    // A long sweep of single reports thus holds the beliefs of one grid point at a time.
                    Finish(run, start, outcomes);
                    runs[kind] = null;
                }
            }
        }
    }

    private CsiRun Begin(CsiWork work) => new(
        work,
        new FeedbackLoop(work.Scheme, work.Settings, stepDone),
        [.. work.Services.Select(service => new Service(service.Precoder, service.Settings, _weights, stepDone))]);

    private void Serve(CsiRun run, Timeline timeline, ReportRole role)
    {
        double useS = run.Loop.UseTimeS(timeline);
        Cell used = timeline.At(useS);
        UserCsi[] csi = run.Loop.Beliefs(timeline);
        bool isPerfect = run.Work.Scheme.IsPerfect;

        // Once time has passed, the user's oscillator has a phase that no scheme can know.
        CsiScore score = role.IsScored || role.IsMilestone
            ? CsiScore.Of(used, csi, run.Work.Settings, isPerfect, anyCommonPhase: useS > 0 && !isPerfect)
            : default;
        foreach (Service service in run.Services.Where(service => role.IsServed(service.Precoding)))
        {
            service.Serve(used, csi, score, role, _workspace);
        }
    }

    private static void Finish(CsiRun run, Cell start, Outcome[] outcomes)
    {
        double captured = run.Work.Scheme.Feedback is null ? double.NaN : start.CapturedEnergy;
        foreach ((ServiceWork work, Service service) in run.Work.Services.Zip(run.Services))
        {
            Outcome outcome = service.Outcome(captured);
            Array.ForEach(work.Rows, row => outcomes[row] = outcome);
        }
    }

    private sealed record CsiRun(CsiWork Work, FeedbackLoop Loop, Service[] Services);
}
