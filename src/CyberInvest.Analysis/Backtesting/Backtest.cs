using System.Runtime.InteropServices;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// Compares strategies on a real history, in one pass beside the agent, keeping a few numbers for
/// each entity.
/// </summary>
internal sealed class Backtest
{
    // Over a gap shorter than this share of the horizon, the mean rate gives the cost well enough.
    private const int BriefGapsPerHorizon = 1000;

    private readonly IPolicy _policy;
    private readonly Economics _economics;
    private readonly Breach _breach;
    private readonly bool _isSpendReported;
    private readonly long _briefGapTicks;
    private readonly PolicyFollower _follower;
    private readonly ConstantBudget _budget;
    private readonly Dictionary<string, EntityProgress> _entities = new(StringComparer.Ordinal);

    // The sums of the breach chances that the attacks met.
    private double _breachesUnderPolicy;
    private double _breachesUnderBudget;
    private double _breachesUnderNone;
    private double _breachesUnderReported;

    private long _attacks;
    private long _outOfRange;

    /// <param name="policy">The policy that the agent follows.</param>
    /// <param name="isRolling">Whether the policy always looks a whole horizon ahead.</param>
    /// <param name="isSpendReported">
    /// Whether the agent's level comes from reported spend, so that the policy's own must be worked
    /// out here.
    /// </param>
    public Backtest(Policy policy, bool isRolling, bool isSpendReported)
    {
        _policy = policy;
        _economics = policy.Model.Economics;
        _breach = policy.Model.Breach;
        _isSpendReported = isSpendReported;
        _briefGapTicks = Years.ToSpan(_policy.HorizonYears).Ticks / BriefGapsPerHorizon;
        _budget = new ConstantBudget(policy.Model);

        // Where the agent follows the policy, only the cost is worked out again.
        var tolerance = isSpendReported
            ? FollowOptions.FineTolerance
            : FollowOptions.CoarseTolerance;
        var options = new FollowOptions { Tolerance = tolerance, IsRolling = isRolling };
        _follower = new PolicyFollower(policy, options);
    }

    /// <summary>Takes in the agent's position after a tick or the end of a period.</summary>
    public void Pass(string entity, in Position agent) => Advance(entity, agent);

    /// <summary>Takes in the agent's position after an attack or a spend record.</summary>
    public void Record(string entity, in Position agent, bool isAttack)
    {
        ref var progress = ref Advance(entity, agent);
        if (_isSpendReported && isAttack)
        {
            var attacked = progress.Followed with { Excitation = agent.Excitation };
            progress.Followed = _follower.React(attacked);
        }

        progress.FollowedAtLastRecord = progress.Followed;
        progress.ReportedSpend = agent.Spend;
        progress.ReportedLevel = agent.Level;
        if (isAttack)
        {
            CountAttack(progress.Followed, agent);
        }
    }

    public BacktestResult Result()
    {
        var policy = LineOf(_breachesUnderPolicy);
        var constant = LineOf(_breachesUnderBudget);
        var none = LineOf(_breachesUnderNone);
        var reported = LineOf(_breachesUnderReported);
        var years = 0.0;
        foreach (var progress in _entities.Values)
        {
            var followed = progress.FollowedAtLastRecord;
            var budget = _budget.At(followed);
            var reportedCost = _economics.Price(progress.ReportedSpend);

            policy = policy.Plus(followed.Spend, followed.Cost, followed.Level);
            constant = constant.Plus(budget.Spend, budget.Cost, budget.Level);
            none = none.Plus(spend: 0, cost: 0, budget.LevelWithoutInvestment);
            reported = reported.Plus(progress.ReportedSpend, reportedCost, progress.ReportedLevel);
            years += followed.YearsElapsed;
        }

        return new BacktestResult(
            _attacks,
            years,
            policy,
            constant,
            none,
            Reported: _isSpendReported ? reported : null,
            _outOfRange
        );
    }

    private BacktestLine LineOf(double breaches) =>
        new(ExpectedLoss: _economics.MeanLoss * breaches, Spend: 0, Cost: 0, Level: 0);

    private void CountAttack(in Position followed, in Position agent)
    {
        _attacks++;
        if (!_policy.Covers(followed))
        {
            _outOfRange++;
        }

        var budget = _budget.At(followed);
        _breachesUnderPolicy += _policy.BreachProbability(followed);
        _breachesUnderBudget += _breach.Probability(budget.Level);
        _breachesUnderNone += _breach.Probability(budget.LevelWithoutInvestment);
        if (_isSpendReported)
        {
            _breachesUnderReported += _policy.BreachProbability(agent);
        }
    }

    private ref EntityProgress Advance(string entity, in Position agent)
    {
        ref var progress = ref CollectionsMarshal.GetValueRefOrAddDefault(
            _entities,
            entity,
            out var isKnown
        );
        if (!isKnown)
        {
            progress.Followed = _follower.Begin(agent.Start);
        }

        if (!_isSpendReported)
        {
            progress.Followed = agent with { Cost = CostUpTo(agent, progress.Followed) };
        }
        else if (agent.Time > progress.Followed.Time)
        {
            progress.Followed = _follower.AdvanceTo(progress.Followed, agent.Time);
        }

        return ref progress;
    }

    /// <summary>The cost of the agent's own path, of which the agent keeps no account.</summary>
    private double CostUpTo(in Position agent, in Position before)
    {
        if (agent.Time <= before.Time)
        {
            return before.Cost;
        }

        if (agent.Time - before.Time <= _briefGapTicks)
        {
            var years = Utc.YearsBetween(before.Time, agent.Time);
            var meanRate = (agent.Spend - before.Spend) / years;
            return before.Cost + (_economics.Cost(meanRate) * years);
        }

        // The agent's spend is the more accurate, so this path gives only the waste of haste.
        var followed = _follower.AdvanceTo(before, agent.Time);
        return followed.Cost + _economics.Price(agent.Spend - followed.Spend);
    }

    private struct EntityProgress
    {
        /// <summary>Where following the policy has led.</summary>
        public Position Followed;
        public Position FollowedAtLastRecord;

        /// <summary>The agent's own figures at the last record.</summary>
        public double ReportedSpend;
        public double ReportedLevel;
    }
}
