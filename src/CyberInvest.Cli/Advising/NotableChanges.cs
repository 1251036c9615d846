using CyberInvest.Agent;
using CyberInvest.Model;
using CyberInvest.Reporting;

namespace CyberInvest.Cli.Advising;

/// <summary>
/// Thins a portfolio's recommendations to the lines that a person would want to read: an overview
/// at first, and then a line for each control whose rate has moved.
/// </summary>
/// <param name="portfolio">The portfolio in force.</param>
/// <param name="typicalRate">The policy's typical rate, over all controls.</param>
internal sealed class NotableChanges(Portfolio portfolio, double typicalRate)
{
    // A control is shown again once its rate is this many times higher or lower.
    private const double NotableRatio = 1.25;

    // Short of this ratio, a control gets one line a day at most.
    private const double UrgentRatio = 2;

    // Near zero any change is a large ratio, so rates count as at least this share of the typical.
    private const double SmallShare = 0.02;

    // A wave moves many controls at once. The others follow with the next recommendations.
    private const int MaxLinesAtOnce = 3;

    private static readonly TimeSpan Pause = TimeSpan.FromDays(1);

    private readonly Dictionary<string, Shown> _shown = [];

    /// <summary>The lines that an entity's newest recommendation deserves. Usually none.</summary>
    public IReadOnlyList<string> LinesFor(in Recommendation advice)
    {
        var isKnown = _shown.TryGetValue(advice.Entity, out var shown);
        if (!isKnown || advice.Cause is Cause.Period or Cause.Spend)
        {
            return [StartOver(advice)];
        }

        var lines = Changes(advice, shown!);
        if (lines.Count == 0 && NotableAdvice.IsDueAgain(advice, shown!.LastLine))
        {
            // Changes are still measured from before, or a slow one would never be explained.
            shown.LastLine = advice.Time;
            return [PortfolioWording.Overview(advice, portfolio)];
        }

        return lines;
    }

    /// <summary>An old plan is large, and no line needs it.</summary>
    private static Position WithoutPlan(in Recommendation advice) =>
        advice.Position with
        {
            Plan = null,
        };

    private string StartOver(in Recommendation advice)
    {
        Position[] byControl =
        [
            .. Enumerable.Repeat(WithoutPlan(advice), portfolio.Controls.Length),
        ];
        _shown[advice.Entity] = new Shown(byControl) { LastLine = advice.Time };
        return PortfolioWording.Overview(advice, portfolio);
    }

    private List<string> Changes(Recommendation advice, Shown shown)
    {
        var changed = Enumerable
            .Range(0, portfolio.Controls.Length)
            .Where(control => IsNotable(control, shown.ByControl[control], advice.Position))
            .OrderByDescending(control => Ratio(control, shown.ByControl[control], advice.Position))
            .Take(MaxLinesAtOnce)
            .ToList();

        List<string> lines = [];
        foreach (var control in changed)
        {
            lines.Add(
                PortfolioWording.Change(advice, portfolio, control, shown.ByControl[control])
            );
            shown.ByControl[control] = WithoutPlan(advice);
            shown.LastLine = advice.Time;
        }

        return lines;
    }

    private bool IsNotable(int control, in Position before, in Position now)
    {
        var hasPaused = now.Time - before.Time >= Pause.Ticks;
        return Ratio(control, before, now) >= (hasPaused ? NotableRatio : UrgentRatio);
    }

    private double Ratio(int control, in Position before, in Position now)
    {
        var higher = Math.Max(before.Rates[control], now.Rates[control]);
        var lower = Math.Min(before.Rates[control], now.Rates[control]);
        return higher == 0 ? 1 : higher / Math.Max(lower, SmallShare * typicalRate);
    }

    /// <param name="ByControl">For each control, the position at which it was last shown.</param>
    private sealed record Shown(Position[] ByControl)
    {
        public DateTimeOffset LastLine { get; set; }
    }
}
