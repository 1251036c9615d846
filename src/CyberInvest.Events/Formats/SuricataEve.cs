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
    private static readonly FieldName SeverityField = new("severity");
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
        if (type.IsEmpty)
        {
            return false;
        }

        if (!IsKnownType(type))
        {
            return fields.Has(Flow) && fields.Has(Time);
        }

        if (fields.Has(Flow))
        {
            return true;
        }

        // Any table may have such columns, so a row needs one more sign.
        var isBareRow = fields.IsRow && fields.Layer == 0;
        return fields.Has(Time) && (!isBareRow || fields.Has(Target));
    }

    public override void Read(Fields fields, ParsedRecord record)
    {
        var isAlert = fields.Is(Type, "alert"u8);
        record.TimeFrom(Time);
        record.AttackIf(isAlert, "a Suricata record that is not an alert", Type);
        record.Describe(
            fields.Find(Source),
            fields.Find(Signature),
            ReadSeverity(fields),
            fields.Find(Id)
        );
    }

    private static bool IsKnownType(ReadOnlySpan<byte> type)
    {
        foreach (var known in Types)
        {
            if (Ascii.Equals(type, known))
            {
                return true;
            }
        }

        return false;
    }

    private static Severity ReadSeverity(Fields fields)
    {
        if (fields.Number(Priority) is { } priority)
        {
            return Severities.OfPriority(priority);
        }

        return Severities.OfWord(fields[SeverityField]);
    }
}
