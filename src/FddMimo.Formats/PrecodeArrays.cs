using FddMimo.Numerics;
using FddMimo.Simulation;

namespace FddMimo.Formats;

/// <summary>The arrays that <c>precode</c> writes.</summary>
internal static class PrecodeArrays
{
    /// <summary>F, H_hat, bits, objective, iterations and, where known, rates. Several realisations or frequencies add a last axis to all but bits.</summary>
    public static List<(string Name, NumericArray Array)> Of(IReadOnlyList<PrecodedFrequency> solves, int[,] bits)
    {
        int[] repeats = solves.Count > 1 ? [solves.Count] : [];
        List<(string, NumericArray)> arrays =
        [
            ("F", Matrices(solve => solve.Precoder)),
            ("H_hat", Matrices(solve => solve.Estimate)),
            ("bits", new NumericArray([bits.GetLength(0), bits.GetLength(1)], [.. bits.Cast<int>().Select(count => (double)count)]) { IsInteger = true }),
            ("objective", new NumericArray(repeats, [.. solves.Select(solve => solve.Result.Objective)])),
            ("iterations", new NumericArray(repeats, [.. solves.Select(solve => (double)solve.Result.Iterations)]) { IsInteger = true }),
        ];
        if (solves[0].Rates is double[] rates)
        {
            arrays.Add(("rates", new NumericArray([rates.Length, .. repeats], [.. rates.SelectMany((_, user) => solves.Select(solve => solve.Rates![user]))])));
        }

        return arrays;

        NumericArray Matrices(Func<PrecodedFrequency, ComplexMatrix> pick) =>
            solves.Count == 1 ? NumericArray.From(pick(solves[0])) : NumericArray.Stack([.. solves.Select(pick)]).Permuted([1, 2, 0]);
    }
}
