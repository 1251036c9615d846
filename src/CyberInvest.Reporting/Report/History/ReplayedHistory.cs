using System.Runtime.InteropServices;
using CyberInvest.Agent;
using CyberInvest.Analysis;
using CyberInvest.Events;
using CyberInvest.Model;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>
/// What the agent made of a history, real or simulated. The records are read once, since they may
/// be standard input.
/// </summary>
internal sealed class ReplayedHistory
{
    private const int MostSimulated = 200_000;

    private readonly List<LoggedAttack> _attacks = [];
    private readonly List<(string Entity, Happening Happening)> _records = [];
    private readonly Dictionary<string, long> _signatures = new(StringComparer.Ordinal);
    private readonly long _end;

    /// <param name="fleet">A fresh agent.</param>
    /// <param name="readings">In time order.</param>
    /// <param name="simulatedUntil">
    /// The end of a simulated history. A real one ends with its last record.
    /// </param>
    public ReplayedHistory(
        Fleet fleet,
        IEnumerable<Reading> readings,
        DateTimeOffset? simulatedUntil = null
    )
    {
        var backtest = Backtesting.Beside(fleet);
        var current = default(Reading);

        // The agent answers each reading before the next is read, so an output belongs to the
        // current one.
        History
            .Of(readings.Select(reading => current = reading))
            .Decide(fleet)
            .Subscribe(output =>
            {
                backtest.Observe(output);
                Keep(output, current);
            });
        Fleet = fleet;
        Summary = fleet.Summary();
        Backtest = backtest.Result();
        IsSimulated = simulatedUntil is not null;
        _end = simulatedUntil?.UtcTicks ?? (_records.Count > 0 ? _records[^1].Happening.Time : 0);
    }

    public Fleet Fleet { get; }

    public AgentSummary Summary { get; }

    public BacktestResult Backtest { get; }

    public bool IsSimulated { get; }

    /// <summary>The attacks that counted.</summary>
    public IReadOnlyList<LoggedAttack> Attacks => _attacks;

    /// <summary>How many of them each signature had.</summary>
    public IReadOnlyDictionary<string, long> Signatures => _signatures;

    /// <summary>Silence alerts opened.</summary>
    public long Silences { get; private set; }

    /// <summary>
    /// One horizon of the policy's own model, or less of it where that would be too many attacks.
    /// </summary>
    public static ReplayedHistory Simulate(Policy policy, AgentOptions options, long seed)
    {
        var attacks = policy.Model.Attacks;
        var start = DateTimeOffset.UnixEpoch;
        var horizon = policy.Model.Economics.HorizonYears;
        var years =
            horizon
            * Math.Min(1, MostSimulated / attacks.ExpectedAttacks(attacks.Initial, horizon));
        var fleet = new Fleet(
            policy,
            options with
            {
                Start = start,
                Spend = SpendMode.Assumed,
                Group = TimeSpan.Zero,
            }
        );
        var readings = AttackSampler
            .Times(attacks, years, unchecked((ulong)seed))
            .Select(time => new Reading(
                ReadingKind.Attack,
                new Attack(start + Years.ToSpan(time))
            ));

        // Ending a tick short keeps the next period's first advice out of it.
        return new(fleet, readings, start + Years.ToSpan(years) - TimeSpan.FromTicks(1));
    }

    /// <summary>The entity to chart: the one named, or else the most attacked.</summary>
    /// <exception cref="InvalidDataException">The history has none of that name.</exception>
    public string Choose(string? entity)
    {
        var ranked = Summary
            .Entities.OrderByDescending(known => known.Attacks)
            .Select(known => known.Entity);
        return entity is null ? ranked.FirstOrDefault(Attack.DefaultEntity)
            : Fleet.Latest(entity) is not null ? entity
            : throw new InvalidDataException(
                $"--entity {SafeText.Line(entity)}: no attack on it is in the logs. "
                    + (
                        ranked.Any()
                            ? $"The most attacked are {string.Join(", ", ranked.Take(5).Select(name => SafeText.Line(name)))}; "
                                + "--entity-field says which field names them."
                            : "Check what counts as an attack with `cyberinvest events`."
                    )
            );
    }

    /// <summary>Null where the entity's history has no length.</summary>
    public Timeline? TimelineOf(string entity)
    {
        var records = _records
            .Where(record => record.Entity == entity)
            .Select(record => record.Happening);
        var start = Fleet.Options.Start?.UtcTicks
            ?? records.Select(record => record.Time).FirstOrDefault(_end);
        return start < _end ? new(Fleet.Policy, Fleet.Options, records, start, _end) : null;
    }

    private void Keep(in AgentOutput output, in Reading cause)
    {
        Silences += output.Alert is { Kind: AlertKind.Silence, State: AlertState.Opened } ? 1 : 0;
        if (output.Recommendation is not { Cause: Cause.Attack or Cause.Spend } advice)
        {
            return;
        }

        _records.Add((advice.Entity, new(advice.Cause, advice.CauseTime.UtcTicks, cause.Amount)));
        if (advice.Cause == Cause.Attack)
        {
            _attacks.Add(new(advice.CauseTime, advice.Entity, cause.Attack.Source));
            if (cause.Attack.Signature is { Length: > 0 } signature)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(_signatures, signature, out _)++;
            }
        }
    }
}
