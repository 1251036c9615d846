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
                Push(Inputs(readings, tick), observer, subscription)
            );
            return subscription;
        });

    private static IEnumerable<AgentInput> Inputs(IEnumerable<Reading> readings, TimeSpan? interval)
    {
        var ticker = interval is null ? null : new Ticker(interval.Value);
        foreach (var reading in readings)
        {
            if (ticker is not null && reading.Kind is ReadingKind.Attack or ReadingKind.Spend)
            {
                while (ticker.TryTickBefore(reading.Attack.Time, out var tick))
                {
                    yield return tick;
                }
            }

            yield return AgentInput.Of(reading);
        }

        yield return AgentInput.End;
    }

    private static void Push(
        IEnumerable<AgentInput> inputs,
        IObserver<AgentInput> observer,
        BooleanDisposable subscription
    )
    {
        using var next = inputs.GetEnumerator();
        while (!subscription.IsDisposed)
        {
            bool hasInput;
            try
            {
                hasInput = next.MoveNext();
            }
            catch (Exception fault)
            {
                observer.OnError(fault);
                return;
            }

            if (!hasInput)
            {
                observer.OnCompleted();
                return;
            }

            observer.OnNext(next.Current);
        }
    }
}
