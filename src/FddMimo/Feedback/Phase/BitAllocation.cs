namespace FddMimo.Feedback.Phase;

/// <summary>Ways to split a budget of bits among phases. Each spends exactly the budget, unless there is no phase to spend it on.</summary>
internal static class BitAllocation
{
    /// <summary>
    /// The split of least Σ power · (1 - η²): each next bit goes where it gains most, and a tie to the lower index.
    /// That is optimal because the gains never grow with B.
    /// </summary>
    public static int[] Greedy(ReadOnlySpan<double> powers, int budget)
    {
        var bits = new int[powers.Length];
        var gains = new double[powers.Length];
        for (int path = 0; path < gains.Length; path++)
        {
            gains[path] = Math.Log(powers[path]) + PhaseQuantizer.LogGain(0);
        }

        for (int spent = 0; spent < budget && bits.Length > 0; spent++)
        {
            int best = 0;
            for (int path = 1; path < gains.Length; path++)
            {
                best = gains[path] > gains[best] ? path : best;
            }

            gains[best] = Math.Log(powers[best]) + PhaseQuantizer.LogGain(++bits[best]);
        }

        return bits;
    }

    /// <summary>An even split, with the remainder to the strongest.</summary>
    public static int[] Even(double[] powers, int budget)
    {
        var bits = new int[powers.Length];
        int place = 0;
        foreach (int path in StrongestFirst(powers))
        {
            bits[path] = (budget / bits.Length) + (place++ < budget % bits.Length ? 1 : 0);
        }

        return bits;
    }

    /// <summary>Indices by falling power; equal powers keep their order.</summary>
    public static int[] StrongestFirst(double[] powers) => [.. Enumerable.Range(0, powers.Length).OrderByDescending(path => powers[path])];

    /// <summary>The downlink bits that name a split: the number of phases in an Elias gamma code, then the index of the split among all.</summary>
    public static int SignallingBits(int phases, int budget) =>
        (2 * int.Log2(phases + 1)) + 1 + BitReport.WidthFor(BitReport.Combinations(budget + phases - 1, phases - 1));
}
