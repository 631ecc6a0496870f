using System.Runtime.ExceptionServices;

namespace FddMimo.Simulation;

/// <summary>Computes items on several threads and delivers them in order, holding only a few at a time.</summary>
internal static class OrderedWorkers
{
    /// <summary>Yields work(item) for each item. Ending the enumeration stops the threads after the item that each is on.</summary>
    /// <param name="items">Read lazily, by one thread at a time.</param>
    /// <param name="threads">How many threads compute.</param>
    /// <param name="makeWork">Called once on each thread, so that its function may keep scratch memory.</param>
    /// <param name="cancellation">Ends the enumeration with <see cref="OperationCanceledException"/>, without waiting for the threads.</param>
    public static IEnumerable<TResult> Map<TResult>(IEnumerable<int> items, int threads, Func<Func<int, TResult>> makeWork, CancellationToken cancellation)
        where TResult : class
    {
        var slots = new TResult?[16 * threads];
        IEnumerator<int> source = items.GetEnumerator();
        long taken = 0, delivered = 0;
        bool closed = false, exhausted = false;
        ExceptionDispatchInfo? failure = null;
        for (int i = 0; i < threads; i++)
        {
            new Thread(Work) { IsBackground = true }.Start();
        }

        try
        {
            while (Next() is TResult result)
            {
                yield return result;
            }
        }
        finally
        {
            lock (slots)
            {
                closed = true;
                Monitor.PulseAll(slots);
            }
        }

        TResult? Next()
        {
            lock (slots)
            {
                while (true)
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (slots[delivered % slots.Length] is TResult result)
                    {
                        slots[delivered++ % slots.Length] = null;
                        Monitor.PulseAll(slots);
                        return result;
                    }

                    failure?.Throw();
                    if (exhausted && delivered == taken)
                    {
                        return null;
                    }

                    Monitor.Wait(slots, 50);
                }
            }
        }

        void Work()
        {
            try
            {
                Func<int, TResult> work = makeWork();
                while (Take() is (long place, int item))
                {
                    TResult result = work(item);
                    lock (slots)
                    {
                        slots[place % slots.Length] = result;

                        // Waking the reader for every result would take a core from the workers when drops are short.
                        if (exhausted || taken - delivered > slots.Length / 2)
                        {
                            Monitor.PulseAll(slots);
                        }
                    }
                }
            }
            catch (Exception error)
            {
                lock (slots)
                {
                    failure ??= ExceptionDispatchInfo.Capture(error);
                    Monitor.PulseAll(slots);
                }
            }
        }

        (long Place, int Item)? Take()
        {
            lock (slots)
            {
                while (!closed && taken - delivered >= slots.Length)
                {
                    Monitor.Wait(slots);
                }

                if (closed || exhausted || failure is not null || (exhausted = !source.MoveNext()))
                {
                    Monitor.PulseAll(slots);
                    return null;
                }

                return (taken++, source.Current);
            }
        }
    }
}
