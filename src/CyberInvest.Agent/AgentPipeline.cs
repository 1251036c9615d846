using System.Reactive.Concurrency;
using System.Reactive.Linq;
using CyberInvest.Events;
using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>
/// The agent as an Rx operator. It runs on the caller's thread and holds no queue, so a slow
/// subscriber slows the source.
/// </summary>
public static class AgentPipeline
{
    /// <summary>
    /// Turns attacks into recommendations and alerts. Each subscription has its own state.
    /// </summary>
    /// <param name="attacks">The attacks, in time order as far as possible.</param>
    /// <param name="policy">
    /// The solved model. Its grouping gap is applied; its other counting rules are for the caller.
    /// </param>
    /// <param name="options">How to apply it.</param>
    /// <param name="clock">
    /// For live attacks: it moves time on while all is quiet, and attacks dated in its future do
    /// not count.
    /// </param>
    /// <param name="setAside">
    /// Told of each attack that is in the future, or before the start, and why it does not count.
    /// </param>
    public static IObservable<AgentOutput> Decide(
        this IObservable<Attack> attacks,
        Policy policy,
        AgentOptions? options = null,
        IScheduler? clock = null,
        Action<Attack, string>? setAside = null
    )
    {
        ArgumentNullException.ThrowIfNull(policy);
        var settings = (options ?? new()).Validated();
        var inputs = attacks
            .Where(HasHappened)
            .Select(attack => AgentInput.Of(new(ReadingKind.Attack, attack)));
        if (clock is not null)
        {
            var ticks = Observable
                .Interval(settings.Tick, clock)
                .Select(_ => AgentInput.Tick(clock.Now));
            inputs = inputs.Publish(records =>
                records.Merge(ticks.TakeUntil(records.LastOrDefaultAsync()))
            );
        }

        return Observable.Defer(() =>
        {
            var fleet = new Fleet(policy, settings);
            fleet.SetAside += reading => setAside?.Invoke(reading.Attack, reading.Reason ?? "");
            return inputs.Append(AgentInput.End).Decide(fleet);
        });

        bool HasHappened(Attack attack)
        {
            var inFuture = attack.Time - clock?.Now > Limits.ClockSkew;
            if (inFuture)
            {
                setAside?.Invoke(attack, "it is dated in the future");
            }

            return !inFuture;
        }
    }

    /// <summary>Only the recommendations.</summary>
    public static IObservable<Recommendation> Recommendations(
        this IObservable<AgentOutput> outputs
    ) =>
        outputs
            .Where(output => output.Alert is null)
            .Select(output => output.Recommendation.GetValueOrDefault());

    /// <summary>Only the alerts.</summary>
    public static IObservable<Alert> Alerts(this IObservable<AgentOutput> outputs) =>
        outputs.SelectMany(output => output.Alert is { } alert ? new[] { alert } : []);

    /// <summary>
    /// The one pipeline that live runs, replays and tests share. The fleet holds the state, so
    /// subscribe once.
    /// </summary>
    internal static IObservable<AgentOutput> Decide(
        this IObservable<AgentInput> inputs,
        Fleet fleet
    ) =>
        Observable.Create<AgentOutput>(observer =>
            inputs.Subscribe(
                input => fleet.Apply(input, observer),
                observer.OnError,
                observer.OnCompleted
            )
        );
}
