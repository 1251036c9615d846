using CyberInvest.Agent;
using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Fitting;

/// <summary>Warns when a log needs more than the paper's model.</summary>
internal static class PortfolioAdvice
{
    /// <param name="attacks">In order of time.</param>
    /// <param name="paper">The paper's model as fitted to them.</param>
    /// <param name="wider">Their <see cref="WiderForecast.RoughProcess"/>.</param>
    public static IReadOnlyList<Warning> For(
        IReadOnlyList<LoggedAttack> attacks,
        AttackProcess paper,
        HawkesProcess? wider
    )
    {
        Warning?[] warnings = [OfForecasts(attacks, paper, wider), OfAlerts(attacks, paper)];
        return [.. warnings.OfType<Warning>()];
    }

    private static Warning? OfForecasts(
        IReadOnlyList<LoggedAttack> attacks,
        AttackProcess paper,
        HawkesProcess? wider
    )
    {
        if (wider is null || WiderForecast.Find(attacks, paper, wider) is not { } better)
        {
            return null;
        }

        return new Warning(
            "poor_forecast",
            "A portfolio would forecast this log clearly better, with "
                + $"{Figures.Percent(1 - better.ErrorRatio)} less error in the attacks of the next "
                + $"{Durations.Describe(better.Ahead)}. It can follow several time scales and a "
                + "weekly rhythm. Fit again with --portfolio."
        );
    }

    private static Warning? OfAlerts(IReadOnlyList<LoggedAttack> attacks, AttackProcess paper)
    {
        var entities = attacks
            .GroupBy(attack => attack.Entity, attack => attack.Time.UtcTicks)
            .Select(times => times.ToArray());
        var trial = ClusterTrial.Run(paper, [.. entities]);
        if (!trial.BreaksPromise)
        {
            return null;
        }

        return new Warning(
            "noisy_alerts",
            "On this very log the model would raise "
                + $"{Figures.Count(trial.Alerts, "cluster alert")}, "
                + $"where it promises about {Figures.Rounded(trial.Promised, digits: 2)}. "
                + "Fit again with --portfolio, whose alert levels come from the log's own history."
        );
    }
}
