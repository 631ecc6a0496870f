using FddMimo.Channels;
using FddMimo.Feedback;
using FddMimo.Precoding;

namespace FddMimo.Simulation;

/// <summary>
/// Computes drops on one thread. A drop is a pure function of the scenario and its index. Within it, grid points share
/// the channels and the path estimates, and schemes the CSI, wherever the settings allow.
/// </summary>
internal sealed class DropRunner(Simulator simulator)
{
    private readonly PrecoderWorkspace _workspace = new();
    private readonly double[]? _weights = simulator.Scenario.Weights;
    private readonly long _seed = simulator.Scenario.Seed;
    private readonly int[][] _sharingChannels =
        [.. Enumerable.Range(0, simulator.Grid.Count).GroupBy(point => BeforeFeedback(simulator.Grid[point].Settings)).Select(group => group.ToArray())];

    public DropResult Run(int drop)
    {
        IReadOnlyList<Scheme> schemes = simulator.Schemes;
        IChannelSource source = simulator.Source;
        var outcomes = new Outcome[simulator.Grid.Count * schemes.Count];
        foreach (int[] points in _sharingChannels)
        {
            Cell cell = Cell.Draw(source, simulator.Grid[points[0]].Settings, _seed, drop);
            var known = new Dictionary<(int Scheme, Settings Settings), Outcome>();
            foreach (int point in points)
            {
                Settings settings = simulator.Grid[point].Settings;
                foreach (IGrouping<string, int> sharingCsi in Enumerable.Range(0, schemes.Count).GroupBy(index => schemes[index].Csi))
                {
                    UserCsi[]? csi = null;
                    CsiScore score = default;
                    foreach (int index in sharingCsi)
                    {
                        (int, Settings) key = (index, Relevant(schemes[index], settings));
                        if (!known.TryGetValue(key, out Outcome? outcome))
                        {
                            score = csi is null ? CsiScore.Of(cell, csi = cell.Acquire(schemes[index].Feedback, settings)) : score;
                            known[key] = outcome = Serve(cell, csi, score, schemes[index].Precoder, settings);
                        }

                        outcomes[(point * schemes.Count) + index] = outcome;
                    }
                }
            }
        }

        return new DropResult(drop, outcomes);
    }

    /// <summary>The settings with those blanked that neither the channels nor the uplink estimates depend on.</summary>
    public static Settings BeforeFeedback(Settings settings) => settings with
    {
        Bits = 0,
        BitsPerPath = null,
        Combination = null,
        Subbands = null,
        DownlinkPilots = "",
        PrecodingSubcarriers = 1,
        AntennaPowerLimit = null,
        Tolerance = 0,
        MaxIterations = 0,
    };

    /// <summary>The settings with those blanked that this scheme does not read.</summary>
    private static Settings Relevant(Scheme scheme, Settings settings)
    {
        settings = scheme.UsesBudget ? settings : settings with { Bits = 0, BitsPerPath = null };
        return scheme.Feedback is IUsesCodebookSettings ? settings : settings with { Combination = null, Subbands = null };
    }

    private Outcome Serve(Cell cell, UserCsi[] csi, CsiScore score, IPrecoder precoder, Settings settings)
    {
        var rates = new double[csi.Length];
        int solves = 0, iterations = 0, undefined = 0;
        foreach (PrecodedBand band in cell.Precode(csi, precoder, settings, _weights, _workspace))
        {
            (solves, iterations, undefined) = (solves + 1, iterations + band.Result.Iterations, undefined + (band.Result.IsUndefined ? 1 : 0));
            for (int f = band.First; f < band.First + band.Count; f++)
            {
                double[] atFrequency = cell.Rates(f, band.Precoder);
                for (int user = 0; user < rates.Length; user++)
                {
                    rates[user] += atFrequency[user] / settings.Subcarriers;
                }
            }
        }

        return new Outcome(score, rates.Sum(), (double)iterations / solves, undefined == solves, [.. rates.Select(rate => (float)rate)]);
    }
}
