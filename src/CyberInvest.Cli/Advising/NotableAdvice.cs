using CyberInvest.Agent;

namespace CyberInvest.Cli.Advising;

/// <summary>
/// Thins each entity's recommendations to those that a person would want to read.
/// </summary>
internal sealed class NotableAdvice
{
    // A rate is shown again once it has changed by this share.
    private const double NotableChange = 0.05;

    // Near zero any change is a large share. So a change is measured against at least the typical
    // rate divided by this.
    private const double SmallRateDivisor = 5;

    // Unchanged advice is repeated, to show that the agent is alive. A replay has no ticks by
    // default and may span years, so it repeats less often.
    private static readonly TimeSpan RepeatOnTickAfter = TimeSpan.FromDays(1);
    private static readonly TimeSpan RepeatOnAttackAfter = TimeSpan.FromDays(14);

    private readonly Dictionary<string, Shown> _lastShown = [];

    /// <summary>
    /// Decides whether to show a recommendation, and if so remembers it as shown.
    /// </summary>
    /// <param name="recommendation">The entity's newest.</param>
    /// <param name="typicalRate">The policy's typical rate.</param>
    /// <param name="previousRate">The rate last shown for the entity, if any was.</param>
    public bool TryShow(
        in Recommendation recommendation,
        double typicalRate,
        out double? previousRate
    )
    {
        previousRate = null;
        if (_lastShown.TryGetValue(recommendation.Entity, out var shown))
        {
            previousRate = shown.Rate;
            if (!IsNotable(recommendation, shown, typicalRate))
            {
                return false;
            }
        }

        _lastShown[recommendation.Entity] = new Shown(recommendation.Time, recommendation.Rate);
        return true;
    }

    /// <summary>Whether it is time to repeat advice that has not changed.</summary>
    public static bool IsDueAgain(in Recommendation recommendation, DateTimeOffset lastShown)
    {
        var repeatAfter =
            recommendation.Cause == Cause.Tick ? RepeatOnTickAfter : RepeatOnAttackAfter;
        return recommendation.Time - lastShown >= repeatAfter;
    }

    private static bool IsNotable(in Recommendation recommendation, Shown shown, double typicalRate)
    {
        if (recommendation.Cause is Cause.Period or Cause.Spend)
        {
            return true;
        }

        if (IsDueAgain(recommendation, shown.Time))
        {
            return true;
        }

        var scale = Math.Max(shown.Rate, typicalRate / SmallRateDivisor);
        return Math.Abs(recommendation.Rate - shown.Rate) > NotableChange * scale;
    }

    private readonly record struct Shown(DateTimeOffset Time, double Rate);
}
