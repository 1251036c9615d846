using System.Collections.Concurrent;

namespace CyberInvest.Events;

/// <summary>Produces the items of a sequence on a second core while the first uses them.</summary>
internal static class Prefetch
{
    // Enough to keep both threads busy while memory stays flat.
    private const int ItemsAhead = 8;

    /// <summary>
    /// The same items and the same exception, produced a few items early by a thread that ends with
    /// the enumeration.
    /// </summary>
    public static IEnumerable<T> InBackground<T>(IEnumerable<T> items)
    {
        using var ready = new BlockingCollection<T>(ItemsAhead);
        using var stop = new CancellationTokenSource();
        var producer = Task.Factory.StartNew(
            Produce,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            foreach (var item in ready.GetConsumingEnumerable())
            {
                yield return item;
            }

            producer.GetAwaiter().GetResult();
        }
        finally
        {
            // WaitAny does not throw, and a consumer that stopped early wants no fault.
            stop.Cancel();
            Task.WaitAny(producer);
        }

        void Produce()
        {
            try
            {
                foreach (var item in items)
                {
                    ready.Add(item, stop.Token);
                }
            }
            finally
            {
                ready.CompleteAdding();
            }
        }
    }
}
