using FddMimo.Estimation;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>One user's latest soundings. Older ones are forgotten, so memory stays flat and the statistics follow the user.</summary>
internal sealed class SoundingWindow
{
    private const int Capacity = 24;

    // Of the soundings; a user with more antennas gets one for each.
    private const int Combinations = 2;
    private const int EigenIterations = 4;

    // Soundings count as evenly spaced if their distances agree to this share.
    private const double Jitter = 0.1;

    private readonly List<ComplexMatrix> _responses = [];
    private readonly List<double> _timesS = [];

    /// <summary>The last sounding heard; null before the first.</summary>
    public UplinkEstimate? Latest { get; private set; }

    /// <summary>Frequencies × ports, oldest first, with each sounding's antennas in a row. Each sounding has a common phase of its own.</summary>
    public IReadOnlyList<ComplexMatrix> Responses => _responses;

    /// <summary>The number of soundings.</summary>
    public int Count => _timesS.Count;

    /// <summary>The user's antennas, all of which are heard in every sounding.</summary>
    public int Antennas => Latest!.Antennas.Count;

    /// <summary>The time of the last sounding.</summary>
    public double LatestTimeS => Count == 0 ? double.NegativeInfinity : _timesS[^1];

    /// <summary>Adds a sounding. One at the time of the last takes its place.</summary>
    public void Add(UplinkEstimate sounding, double timeS)
    {
        if (timeS == LatestTimeS || Count == Capacity)
        {
            int dropped = timeS == LatestTimeS ? Count - 1 : 0;
            _responses.RemoveRange(dropped * Antennas, Antennas);
            _timesS.RemoveAt(dropped);
        }

        Latest = sounding;
        _responses.AddRange(sounding.Antennas.Select(antenna => antenna.Response));
        _timesS.Add(timeS);
    }

    /// <summary>The median distance of at least two soundings, and the runs of soundings that keep it. A missed one ends a run.</summary>
    public (double PeriodS, List<(int First, int Count)> Runs) EvenRuns()
    {
        double[] gapsS = [.. _timesS.Zip(_timesS.Skip(1), (earlier, later) => later - earlier)];
        double periodS = gapsS.Order().ElementAt((gapsS.Length - 1) / 2);
        List<(int, int)> runs = [];
        int first = 0;
        for (int t = 1; t <= Count; t++)
        {
            if (t == Count || Math.Abs(gapsS[t - 1] - periodS) > Jitter * periodS)
            {
                runs.Add((first, t - first));
                first = t;
            }
        }

        return (periodS, runs);
    }

    /// <summary>
    /// The few orthonormal combinations of the soundings that hold most of their energy, side by side: frequencies ×
    /// (combinations · ports). Each entry has the noise of one sounding. After the first, those that may be mere noise are left out.
    /// </summary>
    public ComplexMatrix Principal()
    {
        using var scope = new MatrixScope();
        int frequencies = _responses[0].Rows;
        int ports = _responses[0].Columns;
        ComplexMatrix flat = scope.Zeros(_responses.Count, frequencies * ports);
        for (int t = 0; t < flat.Rows; t++)
        {
            for (int f = 0; f < frequencies; f++)
            {
                flat.Row(t).Slice(f * ports, ports).CopyFrom(_responses[t].Row(f));
            }
        }

        int count = Math.Max(Combinations, Antennas);
        ComplexMatrix weights = DominantRows.Of(RowProducts.Gram(flat).Conjugate(), count, EigenIterations);
        ComplexMatrix combined = scope.Product(weights, flat);

        // The largest eigenvalue of noise alone is at the edge of the Marchenko-Pastur law.
        double noiseEdge = Latest!.NoiseVariance * Math.Pow(Math.Sqrt(flat.Columns) + Math.Sqrt(flat.Rows), 2);
        int[] kept = [.. Enumerable.Range(0, combined.Rows).Where(s => s == 0 || combined.Row(s).Energy() > noiseEdge)];
        var snapshots = new ComplexMatrix(frequencies, Math.Max(1, kept.Length) * ports);
        for (int s = 0; s < kept.Length; s++)
        {
            for (int f = 0; f < frequencies; f++)
            {
                snapshots.Row(f).Slice(s * ports, ports).CopyFrom(combined.Row(kept[s]).Slice(f * ports, ports));
            }
        }

        return snapshots;
    }
}
