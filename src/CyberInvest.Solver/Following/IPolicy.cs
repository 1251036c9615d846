using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// A way to choose the rates from the position. It is immutable and safe across threads: whatever
/// it must remember about an entity goes into <see cref="Position.Plan"/>. Follow it through a
/// <see cref="PolicyFollower"/>, which makes these calls at the right moments.
/// </summary>
internal interface IPolicy
{
    /// <summary>The attacks that it expects.</summary>
    HawkesProcess Attacks { get; }

    /// <summary>T, how far it looks ahead.</summary>
    double HorizonYears { get; }

    /// <summary>The level of each control at the start.</summary>
    SmallVector InitialLevels { get; }

    /// <summary>The rate of each control, under the plan that the position carries.</summary>
    SmallVector Rates(in Position position);

    /// <summary>
    /// Invests through a stretch with no attack, starting at the position's rates.
    /// </summary>
    Investment Follow(in Position position, in Stretch stretch);

    /// <summary>Whether it vouches for its rates at this position.</summary>
    bool Covers(in Position position);

    /// <summary>
    /// The plan to carry from here: the position's own if that still holds, or else a new one. It
    /// is asked at the start, after each record, at each period's end and at
    /// <see cref="NextPlanTime"/>. It is never asked at a tick, so ticks cannot change the rates.
    /// </summary>
    IPlan? Plan(in Position position, Horizon horizon);

    /// <summary>
    /// When a plan must be replaced even if no record comes, in UTC ticks, or
    /// <see cref="Utc.Never"/>.
    /// </summary>
    long NextPlanTime(IPlan plan);

    /// <summary>
    /// Whether a plan from before a restart or a change of policy is one of its own.
    /// </summary>
    bool CanFollow(IPlan plan);

    /// <summary>The levels after some years with no investment.</summary>
    SmallVector Depreciated(SmallVector levels, double years);

    /// <summary>The chance that an attack at this position succeeds.</summary>
    double BreachProbability(in Position position);
}
