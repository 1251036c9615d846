using CyberInvest.Agent;
using Prometheus;

namespace CyberInvest.Hosting;

/// <summary>
/// /metrics. Each scrape fills a registry of its own, so no series outlives its entity and the
/// stream pays nothing in between.
/// </summary>
/// <param name="view">The agent.</param>
/// <param name="outboxes">Its receivers' queues.</param>
/// <param name="labelledEntities">
/// How many entities get series of their own: the first seen, so that the set does not churn.
/// </param>
internal sealed class AgentMetrics(
    AgentInspector view,
    IReadOnlyList<NotificationQueue> outboxes,
    int labelledEntities
)
{
    private static readonly (
        string Name,
        string Help,
        Func<Recommendation, double> Value
    )[] EntityGauges =
    [
        (
            "investment_rate",
            "The recommended investment a year, in the model's money unit.",
            advice => advice.Rate
        ),
        ("attack_intensity", "Lambda, the attacks expected a year at this moment.", advice =>
            advice.Intensity
        ),
        ("security_level", "H, the money invested less wear.", advice => advice.Level),
        ("spend", "The money invested so far.", advice => advice.Spend),
        ("breach_probability", "The chance that an attack now succeeds.", advice =>
            advice.BreachProbability
        ),
        ("in_cluster", "1 while a cluster alert is open.", advice => advice.InCluster ? 1 : 0),
    ];

    public async Task<byte[]> Render(CancellationToken aborted)
    {
        var registry = Metrics.NewCustomRegistry();
        var sheet = new MetricsWriter(Metrics.WithCustomRegistry(registry));
        AddStatus(sheet, view.Status);
        await view.Inspect(fleets => AddFleets(sheet, fleets), aborted);
        AddOutboxes(sheet);
        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text, aborted);
        return text.ToArray();
    }

    private void AddStatus(MetricsWriter sheet, AgentStatus status)
    {
        var state = AgentInspector.StateOf(status, view.Now);
        var model = status.Policy.Model;
        var version = typeof(AgentMetrics).Assembly.GetName().Version!.ToString(3);
        sheet.Gauge(
            "info",
            "The program's version and the model's money unit.",
            1,
            ("version", version),
            ("unit", model.Economics.Unit)
        );
        Array.ForEach(AgentInspector.States, name =>
            sheet.Gauge(
                "state",
                "1 for the state that the agent is in.",
                name == state ? 1 : 0,
                ("state", name)
            )
        );
        sheet.Gauge("lag", "Messages, or bytes of a followed file, not yet applied.", status.Lag);
        sheet.Gauge("normal_intensity", "The long-run mean of lambda.", model.Attacks.LongRunMean);
        sheet.Gauge(
            "checkpoint_failing",
            "1 while checkpoints cannot be written.",
            status.CheckpointProblem is null ? 0 : 1
        );
        sheet.Gauge(
            "policy_refused",
            "1 while the policy file on disk is not the one in force.",
            status.PolicyProblem is null ? 0 : 1
        );
        sheet.Counter(
            "delivery_stalls_total",
            "Times that a sink stopped acknowledging outputs.",
            status.DeliveryFailures
        );
        if (status.LastCheckpoint is { } saved)
        {
            sheet.Gauge(
                "checkpoint_timestamp_seconds",
                "When the last checkpoint was written.",
                saved.ToUnixTimeSeconds()
            );
        }

        sheet
            .Factory.CreateGauge("process_resident_memory_bytes", "Memory in use.")
            .Set(Environment.WorkingSet);
        sheet
            .Factory.CreateCounter("process_cpu_seconds_total", "Processor time used.")
            .IncTo(Environment.CpuUsage.TotalTime.TotalSeconds);
    }

    private MetricsWriter AddFleets(MetricsWriter sheet, IReadOnlyList<Fleet> fleets)
    {
        // Zeros while a checkpoint is restored would read as a reset, and then as a burst of the
        // whole history.
        if (fleets.Count == 0)
        {
            return sheet;
        }

        var counts = fleets.Aggregate(default(Events.RecordCounts), (sum, fleet) =>
            sum + fleet.Counts
        );
        (string Outcome, long Count)[] records =
        [
            ("attack", counts.Attacks),
            ("spend", counts.Spends),
            ("ignored", counts.Ignored),
            ("duplicate", counts.Duplicates),
            ("grouped", counts.Grouped),
            ("rejected", counts.Rejected),
        ];
        Array.ForEach(records, row =>
            sheet.Counter(
                "records_total",
                "Records read, by what became of them.",
                row.Count,
                ("outcome", row.Outcome)
            )
        );
        sheet.Counter(
            "late_attacks_total",
            "Attacks dated before their entity's clock.",
            fleets.Sum(fleet => fleet.Tally.Late)
        );
        sheet.Counter(
            "cluster_alerts_total",
            "Cluster alerts opened.",
            fleets.Sum(fleet => fleet.Tally.Alerts)
        );
        if (fleets[0].Decider.Clusters.Threshold is { } threshold)
        {
            sheet.Gauge(
                "cluster_threshold",
                "The lambda at which a cluster alert opens.",
                threshold
            );
        }

        var open = fleets
            .SelectMany(fleet => fleet.OpenAlerts)
            .CountBy(alert => alert.Kind)
            .ToDictionary();
        Array.ForEach(Enum.GetValues<AlertKind>(), kind =>
            sheet.Gauge(
                "alerts_open",
                "Alerts open now, over all entities.",
                open.GetValueOrDefault(kind),
                ("kind", OutputJson.Name(kind))
            )
        );
        AddEntities(sheet, fleets);
        return sheet;
    }

    private void AddEntities(MetricsWriter sheet, IReadOnlyList<Fleet> fleets)
    {
        var entities = 0;
        var outOfRange = 0;
        var rate = 0.0;
        foreach (var fleet in fleets)
        {
            foreach (var state in fleet.Entities)
            {
                outOfRange =
                    outOfRange + (fleet.Policy.Covers(state.Intensity, state.Level) ? 0 : 1);
                rate = rate + state.Rate;
                if (++entities <= labelledEntities && fleet.Latest(state.Entity) is { } latest)
                {
                    Array.ForEach(EntityGauges, gauge =>
                        sheet.Gauge(
                            gauge.Name,
                            gauge.Help,
                            gauge.Value(latest),
                            ("entity", latest.Entity)
                        )
                    );
                    sheet.Counter(
                        "attacks_total",
                        "Attacks counted.",
                        state.Attacks,
                        ("entity", state.Entity)
                    );
                }
            }
        }

        sheet.Gauge(
            "entities",
            "Entities held, whether or not they have series of their own.",
            entities
        );
        sheet.Gauge(
            "entities_out_of_range",
            "Entities beyond the policy's range, whose rate is only its edge value.",
            outOfRange
        );
        sheet.Gauge(
            "combined_investment_rate",
            "The recommended investment a year, over all entities.",
            rate
        );
    }

    private void AddOutboxes(MetricsWriter sheet)
    {
        foreach (var outbox in outboxes)
        {
            var counts = outbox.Counts;
            var receiver = ("receiver", outbox.Receiver.Name);
            sheet.Counter(
                "notifications_sent_total",
                "Alerts that a receiver accepted, reminders included.",
                counts.Sent,
                receiver
            );
            sheet.Counter(
                "notifications_dropped_total",
                "Alerts given up on.",
                counts.Dropped,
                receiver
            );
            sheet.Counter(
                "notification_failures_total",
                "Requests to a receiver that failed.",
                counts.Failures,
                receiver
            );
            sheet.Gauge("notifications_waiting", "Alerts not yet sent.", counts.Waiting, receiver);
        }
    }

    private sealed record MetricsWriter(IMetricFactory Factory)
    {
        private const string Prefix = "cyberinvest_";

        public void Gauge(
            string name,
            string help,
            double value,
            params (string Name, string Value)[] labels
        ) =>
            Factory
                .CreateGauge(Prefix + name, help, [.. labels.Select(label => label.Name)])
                .WithLabels(Values(labels))
                .Set(value);

        public void Counter(
            string name,
            string help,
            double value,
            params (string Name, string Value)[] labels
        ) =>
            Factory
                .CreateCounter(Prefix + name, help, [.. labels.Select(label => label.Name)])
                .WithLabels(Values(labels))
                .IncTo(value);

        private static string[] Values((string Name, string Value)[] labels) =>
            [.. labels.Select(label => label.Value)];
    }
}
