using System.Text.Json;
using CyberInvest.Agent;
using CyberInvest.Text;

namespace CyberInvest.Hosting;

/// <summary>
/// Takes each opening and closing as the alert's JSON line, plus the `text` that chat services
/// show.
/// </summary>
internal sealed class Webhook(string url, int index = 0)
    : Receiver("webhook", index, ParseUrl(url, SettingName.Webhook, SettingName.WebhookFile))
{
    public override int BatchSize => 1;

    public override bool KeepsState => false;

    protected override void WriteBody(
        Utf8JsonWriter json,
        IReadOnlyList<Notification> notifications,
        DateTimeOffset now
    )
    {
        var notification = notifications[0];
        json.WriteStartObject();
        OutputJson.WriteFields(json, notification.Alert);
        json.WriteString("text", ChatText.Of(notification));
        json.WriteEndObject();
    }
}
