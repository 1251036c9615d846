using System.Reactive.Disposables;
using System.Reactive.Linq;
using CyberInvest.Events;

namespace CyberInvest.Agent;

internal static class History
{
    /// <summary>
    /// Sorted readings as the agent's input, pushed while subscribing, with ticks in event time if
    /// an interval is given.
    /// </summary>
    public static IObservable<AgentInput> Of(
        IEnumerable<Reading> readings,
        TimeSpan? tick = null
    ) =>
        Observable.Create<AgentInput>(observer =>
        {
            DateTimeOffset? last = null;
            foreach (var reading in readings)
            {
                if (tick is { } interval && reading.Kind is ReadingKind.Attack or ReadingKind.Spend)
                {
                    for (
                        last ??= reading.Attack.Time;
                        reading.Attack.Time - last > interval;
                        last += interval
                    )
                    {
                        observer.OnNext(AgentInput.Tick(last.Value + interval));
                    }
                }

                observer.OnNext(AgentInput.Of(reading));
            }

            observer.OnNext(AgentInput.End);
            observer.OnCompleted();
            return Disposable.Empty;
        });
}
