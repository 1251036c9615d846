namespace CyberInvest.Events;

/// <summary>
/// ArcSight's Common Event Format. Nothing in it marks an attack, so every record counts,
/// <c>cnt</c> times.
/// </summary>
internal sealed class Cef() : LineFormat("cef", rank: 60)
{
    private static readonly FieldName Time = new("rt", "deviceReceiptTime", "start", "end");
    private static readonly FieldName Zone = new("dtz");
    private static readonly FieldName Count = new("cnt", "baseEventCount");
    private static readonly FieldName Source = new("src", "sourceAddress", "c6a2", "shost");
    private static readonly FieldName Signature = new("name", "class_id");
    private static readonly FieldName Level = new("severity");
    private static readonly FieldName Id = new("externalId", "eventId");

    // Some vendors put a type of event in externalId, so a resend is known by these too.
    private static readonly FieldName Resend = new(
        "vendor",
        "product",
        "class_id",
        "src",
        "spt",
        "dst",
        "dpt",
        "suser",
        "duser",
        "msg"
    );
    private static readonly byte[][] Header =
    [
        [.. "vendor"u8],
        [.. "product"u8],
        [.. "version"u8],
        [.. "class_id"u8],
        [.. "name"u8],
    ];

    public override bool TryRead(TextRange line, Fields fields, ParsedRecord record)
    {
        if (KeyValues.After("CEF:"u8, line, fields) is not { } rest)
        {
            return false;
        }

        if (!KeyValues.TakeHeader(Header, ref rest, fields))
        {
            record.Reject("the CEF header is cut short");
            return true;
        }

        var severity = KeyValues.TakeCell(ref rest, fields);
        fields.Add("severity"u8, fields.Trim(severity ?? rest));
        KeyValues.AddPairs(severity is null ? default : rest, (byte)' ', fields, escaped: true);
        if (
            KeyValues.TakeTime(Time, record)
            && !record.Timestamp.IsInstant
            && fields.Find(Zone) is { IsEmpty: false } zone
        )
        {
            record.Timestamp = Zones.Within(record.Timestamp, fields[zone]);
        }

        record.AttackIf(true, "");
        record.Repeat(fields.Find(Count));
        record.Describe(
            fields.Find(Source),
            fields.Find(Signature),
            Severities.OutOfTen(fields, fields.Find(Level)),
            record.Qualified(fields.Find(Id), Resend)
        );
        return true;
    }
}
