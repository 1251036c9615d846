using System.Text.Json;
using CyberInvest.Agent;

namespace CyberInvest.Hosting;

/// <summary>
/// Prometheus Alertmanager's API v2. No label names this agent, so that another one can take an
/// alert over.
/// </summary>
internal sealed class Alertmanager(string url, int ordinal = 0) : Receiver(Flag, ordinal, url)
{
    public const string Flag = "--alertmanager";

    private const string Api = "/api/v2/alerts";

    // Long enough for a restart, or a few lost reminders, not to resolve an open alert.
    private static readonly TimeSpan Lease = 5 * AlertRelay.RemindEvery;

    public override int BatchSize => 100;

    public override bool KeepsState => true;

    protected override Uri Endpoint(Uri url)
    {
        var path = url.AbsolutePath.TrimEnd('/');
        return new UriBuilder(url)
        {
            Path = path.EndsWith(Api, StringComparison.Ordinal) ? path : path + Api,
        }.Uri;
    }

    protected override void WriteBody(
        Utf8JsonWriter json,
        IReadOnlyList<Notification> alerts,
        DateTimeOffset now
    )
    {
        json.WriteStartArray();
        foreach (var (alert, text) in alerts)
        {
            json.WriteStartObject();
            json.WriteStartObject("labels");
            json.WriteString("alertname", $"CyberInvest{alert.Kind}");
            json.WriteString("severity", alert.Kind == AlertKind.Silence ? "critical" : "warning");
            json.WriteString("kind", OutputJson.Name(alert.Kind));
            json.WriteString("entity", alert.Entity);
            json.WriteString("id", alert.Id);
            json.WriteEndObject();
            json.WriteStartObject("annotations");
            json.WriteString("summary", text);
            json.WriteEndObject();

            // A sender's clock may run ahead of ours, and an end in the future would leave the
            // alert firing.
            json.WriteString("startsAt", NoLaterThanNow(alert.Since));
            json.WriteString(
                "endsAt",
                alert.State == AlertState.Opened
                    ? (now + Lease).UtcDateTime
                    : NoLaterThanNow(alert.Time)
            );
            json.WriteEndObject();
        }

        json.WriteEndArray();

        DateTime NoLaterThanNow(DateTimeOffset time) => (time < now ? time : now).UtcDateTime;
    }
}
