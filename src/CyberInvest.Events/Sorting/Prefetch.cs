using System.Collections.Concurrent;

namespace CyberInvest.Events;

/// <summary>Runs the earlier half of a long job on a second core.</summary>
internal static class Prefetch
{
    /// <summary>
    /// The same items and the same exception, produced a few items early by a thread that ends with
    /// the enumeration.
    /// </summary>
    public static IEnumerable<T> InBackground<T>(IEnumerable<T> items)
    {
        using var ready = new BlockingCollection<T>(boundedCapacity: 8);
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
