using CyberInvest.Analysis;
using CyberInvest.Cli.Logs;
using CyberInvest.Events;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Planning;

/// <summary>Reads the logs that a plan starts from.</summary>
internal static class PlanLogs
{
    private const int EntitiesNamed = 8;

    /// <summary>
    /// The entity's state at the logs' last attack, on whichever entity that was.
    /// </summary>
    /// <param name="logs">The logs, opened with the portfolio.</param>
    /// <param name="portfolio">The model.</param>
    /// <param name="entity">Null for the only one.</param>
    /// <exception cref="InvalidDataException">
    /// They hold no attack, or the entity is unclear.
    /// </exception>
    public static LogState Read(OpenLogs logs, Portfolio portfolio, string? entity)
    {
        LogState? state = null;
        List<string> entities = [];
        var end = 0L;
        foreach (var reading in logs.AttackReadings())
        {
            var name = reading.Attack.Entity ?? Attack.DefaultEntity;
            if (entities.Count <= EntitiesNamed && !entities.Contains(name))
            {
                entities.Add(name);
            }

            end = reading.Attack.Time.UtcTicks;
            if (name == (entity ?? entities[0]))
            {
                state ??= new LogState(portfolio, name, end);
                state.AddAttack(end, reading.Threat);
            }
        }

        logs.PrintAccount();
        if (state is null || (entity is null && entities.Count > 1))
        {
            throw new InvalidDataException(Refusal(entities, entity));
        }

        state.AdvanceTo(end);
        return state;
    }

    private static string Refusal(List<string> entities, string? entity)
    {
        if (entities.Count == 0)
        {
            return "The logs hold no attack of the portfolio's threats, so there is nothing to "
                + "start from. Check each threat's where, or leave the logs out to plan from the "
                + "model's own start.";
        }

        var named = entities.Take(EntitiesNamed).Select(name => $"'{SafeText.Line(name)}'");
        var list = string.Join(", ", named) + (entities.Count > EntitiesNamed ? " and more" : "");
        return entity is null
            ? $"The logs hold attacks on several entities ({list}), and a plan is for one. "
                + "Choose it with --entity."
            : $"The logs hold no attack on '{SafeText.Line(entity)}'. Give --entity one of {list}.";
    }
}
