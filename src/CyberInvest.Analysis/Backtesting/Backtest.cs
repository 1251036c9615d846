using System.Runtime.InteropServices;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>An entity as the agent saw it just after something happened.</summary>
/// <param name="Ticks">When, in UTC ticks.</param>
/// <param name="Intensity">λ.</param>
/// <param name="Level">H.</param>
/// <param name="Spend">Its total so far.</param>
internal readonly record struct Sighting(long Ticks, double Intensity, double Level, double Spend);

/// <summary>
/// Compares strategies on a real history, in one pass beside the agent, keeping a few numbers for
/// each entity.
/// </summary>
/// <param name="policy">The policy that the agent follows.</param>
/// <param name="start">When every entity's horizon starts; null for its first record.</param>
/// <param name="rolling">Whether the policy always looks a whole horizon ahead.</param>
/// <param name="reported">
/// Whether the agent's level comes from reported spend, so that the policy's own must be worked out
/// here.
/// </param>
internal sealed class Backtest(
    Policy policy,
    DateTimeOffset? start = null,
    bool rolling = false,
    bool reported = false
)
{
    private readonly Economics _economics = policy.Model.Economics;
    private readonly Breach _breach = policy.Model.Breach;
    private readonly long _period = Years.ToSpan(policy.Model.Economics.HorizonYears).Ticks;
    private readonly PolicyPath _path = new(policy, reported ? 1e-6 : 1e-3, rolling);
    private readonly ConstantBudget _budget = new(policy.Model);
    private readonly Dictionary<string, Track> _tracks = new(StringComparer.Ordinal);
    private double _underPolicy;
    private double _underBudget;
    private double _underNone;
    private double _underReported;
    private long _attacks;
    private long _outOfRange;

    /// <summary>Takes in time passing. Each period's end must be among the sightings.</summary>
    public void Pass(string entity, in Sighting seen) => Advance(entity, seen);

    /// <summary>Takes in an attack or a spend record.</summary>
    public void Record(string entity, in Sighting seen, bool isAttack)
    {
        ref var track = ref Advance(entity, seen);
        (track.Recorded, track.HoldingThen) = (seen, track.Holding);
        if (isAttack)
        {
            var (budgeted, neglected) = _budget.Levels((seen.Ticks - track.Start) / Years.Ticks);
            _attacks++;
            _outOfRange += policy.Covers(seen.Intensity, track.Holding.Level) ? 0 : 1;
            _underPolicy += _breach.Probability(track.Holding.Level);
            _underBudget += _breach.Probability(budgeted);
            _underNone += _breach.Probability(neglected);
            _underReported += reported ? _breach.Probability(seen.Level) : 0;
        }
    }

    public BacktestResult Result()
    {
        BacktestLine Losing(double breaches) => new(_economics.MeanLoss * breaches, 0, 0, 0);
        var followed = Losing(_underPolicy);
        var constant = Losing(_underBudget);
        var none = Losing(_underNone);
        var actual = Losing(_underReported);
        var covered = 0.0;
        foreach (var track in _tracks.Values)
        {
            var (years, (level, spend, squared)) = (
                Math.Max(0, track.Recorded.Ticks - track.Start) / Years.Ticks,
                track.HoldingThen
            );
            var levels = _budget.Levels(years);
            var paid = _budget.Paid(years);
            followed = followed.Plus(
                spend,
                (_economics.UnitCost * spend) + (_economics.AdjustmentCost * squared / 2),
                level
            );
            constant = constant.Plus(paid.Spend, paid.Cost, levels.Budgeted);
            none = none.Plus(0, 0, levels.Neglected);
            actual = actual.Plus(
                track.Recorded.Spend,
                _economics.UnitCost * track.Recorded.Spend,
                track.Recorded.Level
            );
            covered += years;
        }

        return new(
            _attacks,
            covered,
            followed,
            constant,
            none,
            reported ? actual : null,
            _outOfRange
        );
    }

    private ref Track Advance(string entity, in Sighting seen)
    {
        ref var track = ref CollectionsMarshal.GetValueRefOrAddDefault(
            _tracks,
            entity,
            out var known
        );
        if (!known)
        {
            track.Intensity = policy.Model.Attacks.Initial;
            track.Holding = new(_economics.InitialLevel);
            track.Start = track.Clock = start?.UtcTicks ?? seen.Ticks;
        }

        // The agent keeps no account of ∫z² dt. Over a brief gap the mean rate gives it; a longer
        // one is followed again.
        var gap = seen.Ticks - track.Clock;
        var holding = track.Holding;
        if (gap > (reported ? 0 : _period / 1000))
        {
            var time = (track.Clock - track.Start) % _period / Years.Ticks;
            holding = _path.Follow(
                holding,
                time,
                track.Intensity,
                _path.Rate(time, track.Intensity, holding.Level),
                gap / Years.Ticks
            );
        }
        else if (gap > 0)
        {
            var spent = seen.Spend - holding.Spend;
            holding = holding with
            {
                SquaredRate = holding.SquaredRate + (spent * spent * Years.Ticks / gap),
            };
        }

        track.Clock = seen.Ticks;
        track.Intensity = seen.Intensity;
        track.Holding = reported ? holding : new(seen.Level, seen.Spend, holding.SquaredRate);
        return ref track;
    }

    private struct Track
    {
        public long Start;
        public long Clock;
        public double Intensity;

        /// <summary>Under the policy: now, and at the last record.</summary>
        public Holding Holding;
        public Holding HoldingThen;

        public Sighting Recorded;
    }
}
