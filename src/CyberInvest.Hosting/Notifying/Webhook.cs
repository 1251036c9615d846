using System.Text.Json;
using CyberInvest.Agent;
using CyberInvest.Events;

namespace CyberInvest.Hosting;

/// <summary>
/// Takes each opening and closing as the alert's JSON line, plus the `text` that chat services
/// show.
/// </summary>
internal sealed class Webhook(string url, int ordinal = 0) : Receiver(Flag, ordinal, url)
{
    public const string Flag = "--webhook";

    public override int BatchSize => 1;

    public override bool KeepsState => false;

    protected override void WriteBody(
        Utf8JsonWriter json,
        IReadOnlyList<Notification> alerts,
        DateTimeOffset now
    )
    {
        var (alert, text) = alerts[0];
        json.WriteStartObject();
        OutputJson.WriteFields(json, alert);
        json.WriteString(
            "text",
            alert.Entity == Attack.DefaultEntity ? text : $"[{WithoutMarkup(alert.Entity)}] {text}"
        );
        json.WriteEndObject();
    }

    // Chat services act on mentions and links, and a name comes from a log. The `entity` field has
    // it unchanged.
    private static string WithoutMarkup(string name) =>
        string.Concat(
            name.Take(100)
                .Select(letter =>
                    char.IsLetterOrDigit(letter) || letter is '.' or '-' or '_' or ' '
                        ? letter
                        : '?'
                )
        );
}
