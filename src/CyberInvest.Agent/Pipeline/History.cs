using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using CyberInvest.Events;

namespace CyberInvest.Agent;

/// <summary>The source of a replay.</summary>
internal static class History
{
    /// <summary>
    /// Sorted readings as the agent's input, with ticks in event time if an interval is given. They
    /// are pushed on the subscribing thread, each before the next is read.
    /// </summary>
    public static IObservable<AgentInput> Of(
        IEnumerable<Reading> readings,
        TimeSpan? tick = null
    ) =>
        Observable.Create<AgentInput>(observer =>
        {
            // The loop waits until all operators have subscribed, so that any of them can stop it.
            // ToObservable would do so too, but allocates for every record.
            var subscription = new BooleanDisposable();
            CurrentThreadScheduler.Instance.Schedule(() =>
                Push(readings, tick, observer, subscription)
            );
            return subscription;
        });

    private static void Push(
        IEnumerable<Reading> readings,
        TimeSpan? interval,
        IObserver<AgentInput> observer,
        BooleanDisposable subscription
    )
    {
        var ticker = interval is null ? null : new Ticker(interval.Value);
        using var source = readings.GetEnumerator();
        while (!subscription.IsDisposed)
        {
            bool hasReading;
            try
            {
                hasReading = source.MoveNext();
            }
            catch (Exception fault)
            {
                observer.OnError(fault);
                return;
            }

            if (!hasReading)
            {
                observer.OnNext(AgentInput.End);
                observer.OnCompleted();
                return;
            }

            var reading = source.Current;
            if (ticker is not null && reading.Kind is ReadingKind.Attack or ReadingKind.Spend)
            {
                while (
                    !subscription.IsDisposed
                    && ticker.TryTickBefore(reading.Attack.Time, out var tick)
                )
                {
                    observer.OnNext(tick);
                }
            }

            observer.OnNext(AgentInput.Of(reading));
        }
    }
}
