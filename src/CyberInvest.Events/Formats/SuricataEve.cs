using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Suricata's eve.json. Only alerts are attacks, and they have an id only if a shipper added one.
/// </summary>
internal sealed class SuricataEve() : FieldFormat("suricata", rank: 10)
{
    private static readonly FieldName Type = new("event_type");
    private static readonly FieldName Time = new("timestamp");
    private static readonly FieldName Flow = new(
        "flow_id",
        "in_iface",
        "pcap_cnt",
        "alert.signature"
    );
    private static readonly FieldName Source = new("src_ip", "source");
    private static readonly FieldName Target = new("dest_ip");
    private static readonly FieldName Signature = new(
        "alert.signature",
        "alert.signature_id",
        "signature"
    );
    private static readonly FieldName Priority = new("alert.severity");
    private static readonly FieldName Word = new("severity");
    private static readonly FieldName Id = new("id");

    // Other products have a timestamp and an event_type too, so the type must be one of Suricata's.
    private static readonly string[] Types =
    [
        "alert",
        "flow",
        "dns",
        "http",
        "tls",
        "stats",
        "fileinfo",
        "netflow",
        "anomaly",
        "drop",
        "ssh",
        "smtp",
        "smb",
        "dhcp",
        "engine",
    ];

    public override bool Recognises(Fields fields)
    {
        var type = fields[Type];
        foreach (var known in type.IsEmpty ? [] : Types)
        {
            if (Ascii.Equals(type, known))
            {
                return fields.Has(Flow)
                    || (
                        fields.Has(Time)
                        && (!fields.IsRow || fields.Layer > 0 || fields.Has(Target))
                    );
            }
        }

        return !type.IsEmpty && fields.Has(Flow) && fields.Has(Time);
    }

    public override void Read(Fields fields, ParsedRecord record)
    {
        record.TimeFrom(Time);
        record.AttackIf(fields.Is(Type, "alert"u8), "a Suricata record that is not an alert", Type);
        var severity = fields.Number(Priority) is { } priority
            ? Severities.OfPriority(priority)
            : Severities.OfWord(fields[Word]);
        record.Describe(fields.Find(Source), fields.Find(Signature), severity, fields.Find(Id));
    }
}
