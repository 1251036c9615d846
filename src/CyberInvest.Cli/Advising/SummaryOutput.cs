using System.Text.Json;
using CyberInvest.Agent;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Events;
using CyberInvest.Reporting;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Cli.Advising;

/// <summary>The summary that ends a run or a replay. Flush the agent's log first.</summary>
internal static class SummaryOutput
{
    // About a screenful.
    private const int MaxEntitiesShown = 20;

    public static void Write(
        Terminal terminal,
        AgentSummary summary,
        ISolvedPolicy policy,
        bool asJson
    )
    {
        if (asJson)
        {
            WriteJson(terminal, summary);
        }
        else
        {
            WriteText(terminal, summary, policy);
        }
    }

    public static void WriteJson(
        Terminal terminal,
        AgentSummary summary,
        Action<Utf8JsonWriter>? moreFields = null
    )
    {
        JsonLines.WriteOne(terminal.Output, "summary", json =>
        {
            RecordWording.WriteCounts(json, summary.Counts);
            json.WriteNumber("late", summary.Late);
            json.WriteNumber("alerts", summary.Alerts);
            json.WriteNumber("out_of_range", summary.OutOfRange);
            json.WriteList("entities", summary.Entities, entity =>
            {
                json.WriteString("entity", entity.Entity);
                json.WriteNumber("attacks", entity.Attacks);
                json.WriteNumber("intensity", entity.Intensity);
                json.WriteNumber("level", entity.Level);
                json.WriteNumber("spend", entity.Spend);
            });
            moreFields?.Invoke(json);
        });
    }

    public static void WriteText(Terminal terminal, AgentSummary summary, ISolvedPolicy policy)
    {
        var records = RecordWording.Describe(summary.Counts);
        var alerts = Figures.Count(summary.Alerts, "cluster alert");
        terminal.Out.WriteLine($"Summary: {records}; {summary.Late:N0} late; {alerts}.");

        var busiest = summary.Entities.OrderByDescending(entity => entity.Attacks);
        foreach (var entity in busiest.Take(MaxEntitiesShown))
        {
            terminal.Out.WriteLine(Describe(entity, policy));
        }

        var notShown = summary.Entities.Count - MaxEntitiesShown;
        if (notShown > 0)
        {
            var more = Figures.Count(notShown, "more entity", "more entities");
            terminal.Out.WriteLine($"And {more}; --json lists all.");
        }

        if (summary.OutOfRange > 0)
        {
            terminal.Out.WriteLine(
                $"{Figures.Count(summary.OutOfRange, "attack")} fell outside the policy's range, "
                    + "so these figures do not hold. Run `cyberinvest fit` on these attacks."
            );
        }
    }

    private static string Describe(EntitySummary entity, ISolvedPolicy policy)
    {
        var unit = policy.Unit;
        var figures =
            $"At the last record: {Figures.Money(entity.Spend, unit)} invested in all; "
            + $"security level {Figures.Money(entity.Level, unit)}; "
            + $"attacks at {Wording.Normal(entity.Intensity, policy)}";
        if (policy is Policy table)
        {
            var breach = table.Model.Breach;
            figures +=
                $"; breach chance {Figures.Percent(breach.Probability(entity.Level))}, "
                + $"from {Figures.Percent(breach.Vulnerability)}";
        }

        figures += ".";
        if (entity.Entity == Attack.DefaultEntity)
        {
            return figures;
        }

        var attacks = Figures.Count(entity.Attacks, "attack");
        return $"[{SafeText.Line(entity.Entity)}] {attacks}. {figures}";
    }
}
