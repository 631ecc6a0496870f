using FddMimo.Formats;
using FddMimo.Precoding;
using FddMimo.Simulation;

namespace FddMimo.Native;

/// <summary>The leading axes of a call's arrays. Each item is computed as it would be alone.</summary>
/// <param name="shape">Empty for a single item.</param>
internal sealed class Batch(int[] shape)
{
    public int[] Shape => shape;

    public int Count { get; } = shape.Aggregate(1, (count, size) => count * size);

    /// <summary>Computes every item, on the scenario's threads.</summary>
    public T[] Map<T>(Request request, Scenario scenario, Func<int, PrecoderWorkspace, T> work)
        where T : class
    {
        Func<int, T> MakeWork()
        {
            var workspace = new PrecoderWorkspace();
            return item =>
            {
                try
                {
                    return work(item, workspace);
                }
                catch (InputException fault) when (Count > 1)
                {
                    throw new InputException($"{Request.Place("item", shape, item)}: {fault.Message}", fault);
                }
            };
        }

        IEnumerable<int> items = Enumerable.Range(0, Count);
        int threads = Math.Min(scenario.Threads ?? Environment.ProcessorCount, Count);
        var results = new List<T>(Count);
        foreach (T result in threads == 1 ? items.Select(MakeWork()) : OrderedWorkers.Map(items, threads, MakeWork, CancellationToken.None))
        {
            results.Add(result);
            request.ThrowIfStopped();
        }

        return [.. results];
    }

    /// <summary>
    /// Joins the arrays that all items have, behind the batch's axes. Where last axes differ, as with paths, the shorter
    /// are padded: counts with 0, other numbers with NaN.
    /// </summary>
    public IEnumerable<(string Name, StoredValue Value)> Stack(List<(string Name, NumericArray Array)>[] items) => items
        .SelectMany(item => item).GroupBy(entry => entry.Name, entry => entry.Array).Where(arrays => arrays.Count() == Count)
        .Select(arrays => (arrays.Key, (StoredValue)Stack([.. arrays])));

    private NumericArray Stack(NumericArray[] arrays)
    {
        NumericArray widest = arrays.MaxBy(array => array.Re.Length)!;
        int[] whole = [.. shape, .. widest.Shape];
        if ((long)Count * widest.Re.Length > Array.MaxLength)
        {
            throw new InputException($"a result of {NumericArray.Describe(whole)} is too large for one array; split the batch");
        }

        double[] re = new double[Count * widest.Re.Length];
        double[]? im = widest.Im is null ? null : new double[re.Length];
        Array.Fill(re, widest.IsInteger ? 0 : double.NaN);
        foreach ((int item, NumericArray array) in arrays.Index())
        {
            (int run, int stride) = array.Re.Length == widest.Re.Length ? (array.Re.Length, 0) : (array.Shape[^1], widest.Shape[^1]);
            for (int from = 0, to = item * widest.Re.Length; from < array.Re.Length; from += run, to += stride)
            {
                array.Re.AsSpan(from, run).CopyTo(re.AsSpan(to));
                array.Im?.AsSpan(from, run).CopyTo(im.AsSpan(to));
            }
        }

        return new NumericArray(whole, re, im) { IsInteger = widest.IsInteger };
    }
}
