using System.Buffers;
using System.Text.Json;
using CyberInvest.Agent;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Hosting;

/// <summary>/api/state. Every list in it is bounded, however many entities there are.</summary>
internal sealed class StateJson(AgentInspector view, RecentHistory past)
{
    public const int MaxRows = 100;

    public async Task<byte[]> Render(string? entity, string? search, CancellationToken aborted)
    {
        var body = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(body);
        json.WriteStartObject();
        json.WriteString("time", view.Now.UtcDateTime);
        WriteStatus(json, view.Status);
        await view.Inspect(
            fleets => WriteFleets(json, fleets, entity is "" ? null : entity, search ?? ""),
            aborted
        );
        json.WriteEndObject();
        json.Flush();
        return body.WrittenSpan.ToArray();
    }

    private static void WriteNumbers(
        Utf8JsonWriter json,
        params ReadOnlySpan<(string Name, double Value)> numbers
    )
    {
        foreach (var (name, value) in numbers)
        {
            json.WriteNumber(name, value);
        }
    }

    private static void WriteAlerts(
        Utf8JsonWriter json,
        string name,
        IEnumerable<Alert> alerts,
        InvestmentModel model
    ) => json.WriteList(name, alerts, alert =>
        {
            OutputJson.WriteFields(json, alert);
            json.WriteString("text", Wording.Of(alert, model));
        });

    private static void WriteModel(Utf8JsonWriter json, InvestmentModel model, double? threshold)
    {
        json.WriteStartObject("model");
        json.WriteString("unit", model.Economics.Unit);
        WriteNumbers(
            json,
            ("baseline", model.Attacks.Baseline),
            ("decay", model.Attacks.Decay),
            ("long_run_mean", model.Attacks.LongRunMean)
        );
        if (threshold is { } level)
        {
            json.WriteNumber("threshold", level);
        }
        else
        {
            json.WriteNull("threshold");
        }

        json.WriteEndObject();
    }

    private static void WriteCounts(Utf8JsonWriter json, IReadOnlyList<Fleet> fleets)
    {
        json.WriteStartObject("counts");
        RecordWording.WriteCounts(
            json,
            fleets.Aggregate(default(Events.RecordCounts), (sum, fleet) => sum + fleet.Counts)
        );
        WriteNumbers(
            json,
            ("late", fleets.Sum(fleet => fleet.Tally.Late)),
            ("alerts", fleets.Sum(fleet => fleet.Tally.Alerts))
        );
        json.WriteEndObject();
    }

    private static void WriteEntities(
        Utf8JsonWriter json,
        IEnumerable<EntityState> entities,
        string search
    )
    {
        var busiest = new PriorityQueue<EntityState, double>(MaxRows);
        var all = 0;
        var matches = 0;
        foreach (var state in entities)
        {
            all++;
            if (!state.Entity.Contains(search, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            if (++matches <= MaxRows)
            {
                busiest.Enqueue(state, state.Intensity);
            }
            else
            {
                busiest.EnqueueDequeue(state, state.Intensity);
            }
        }

        WriteNumbers(json, ("entity_count", all), ("match_count", matches));
        var rows = busiest
            .UnorderedItems.Select(item => item.Element)
            .OrderByDescending(state => state.Intensity);
        json.WriteList(
            "entities",
            rows.ThenBy(state => state.Entity, StringComparer.Ordinal),
            state =>
            {
                json.WriteString("entity", state.Entity);
                WriteNumbers(json, ("attacks", state.Attacks), ("intensity", state.Intensity));
                WriteNumbers(
                    json,
                    ("level", state.Level),
                    ("rate", state.Rate),
                    ("spend", state.Spend)
                );
                json.WriteBoolean("in_cluster", state.Cluster.Open is not null);
            }
        );
    }

    private void WriteStatus(Utf8JsonWriter json, AgentStatus status)
    {
        json.WriteStartObject("status");
        json.WriteString("state", AgentInspector.StateOf(status, view.Now));
        json.WriteString("source", status.Source);
        json.WriteNumber("lag", status.Lag);
        json.WriteString("problem", status.Problem);
        json.WriteString("last_checkpoint", status.LastCheckpoint?.UtcDateTime.ToString("O"));
        json.WriteString("checkpoint_problem", status.CheckpointProblem);
        json.WriteString("policy_problem", status.PolicyProblem);
        json.WriteEndObject();
    }

    private Utf8JsonWriter WriteFleets(
        Utf8JsonWriter json,
        IReadOnlyList<Fleet> fleets,
        string? entity,
        string search
    )
    {
        var decider = fleets is [var first, ..] ? first.Decider : null;
        var model = (decider?.Policy ?? view.Status.Policy).Model;
        var entities = fleets.SelectMany(fleet => fleet.Entities);
        WriteModel(json, model, decider?.Clusters.Threshold);
        WriteCounts(json, fleets);
        WriteEntities(json, entities, search);

        entity ??= entities.FirstOrDefault().Entity;
        WriteSelected(
            json,
            entity is null
                ? null
                : fleets
                    .Select(fleet => fleet.Latest(entity))
                    .FirstOrDefault(latest => latest is not null),
            model
        );

        List<Alert> open = [.. fleets.SelectMany(fleet => fleet.OpenAlerts)];
        json.WriteNumber("open_alert_count", open.Count);
        WriteAlerts(
            json,
            "open_alerts",
            open.OrderByDescending(alert => (alert.Entity == entity, alert.Time)).Take(MaxRows),
            model
        );
        WriteAlerts(json, "recent_alerts", past.Alerts(), model);
        return json;
    }

    private void WriteSelected(Utf8JsonWriter json, Recommendation? selected, InvestmentModel model)
    {
        if (selected is not { } latest)
        {
            json.WriteNull("selected");
            return;
        }

        json.WriteStartObject("selected");
        OutputJson.WriteFields(json, latest);
        json.WriteNumber("attacks", latest.Ordinal);
        json.WriteString("text", Wording.Of(latest, null, model));
        json.WriteList("history", past.Until(latest), point =>
        {
            json.WriteString("time", point.Time.UtcDateTime);
            WriteNumbers(
                json,
                ("intensity", point.Intensity),
                ("level", point.Level),
                ("rate", point.Rate)
            );
        });
        json.WriteEndObject();
    }
}
