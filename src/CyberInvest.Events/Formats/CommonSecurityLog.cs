using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// CEF that Sentinel's CommonSecurityLog table or Logstash has split into fields. They get their
/// CEF names back, so that the event is judged as its line would be.
/// </summary>
internal sealed class CommonSecurityLog() : FieldFormat("commonsecuritylog", rank: 35)
{
    private static readonly FieldName Vendor = new("DeviceVendor");
    private static readonly FieldName Product = new("DeviceProduct");
    private static readonly FieldName Extensions = new("AdditionalExtensions");
    private static readonly FieldName Received = new("ReceiptTime", "deviceReceiptTime", "rt");
    private static readonly FieldName Collected = new("TimeGenerated", "@timestamp");

    private static readonly Column[] Columns =
    [
        new("vendor", Vendor),
        new("product", Product),
        new("class_id", new FieldName("DeviceEventClassID")),
        new("name", new FieldName("Activity")),
        new("severity", new FieldName("LogSeverity")),
        new("act", new FieldName("DeviceAction")),
        new("cat", new FieldName("DeviceEventCategory")),
        new("cnt", new FieldName("EventCount")),
        new("src", new FieldName("SourceIP", "sourceAddress")),
        new("spt", new FieldName("SourcePort")),
        new("dst", new FieldName("DestinationIP", "destinationAddress")),
        new("dpt", new FieldName("DestinationPort")),
        new("suser", new FieldName("SourceUserName")),
        new("duser", new FieldName("DestinationUserName")),
        new("msg", new FieldName("Message")),
        new("outcome", new FieldName("EventOutcome")),
    ];

    public override bool Recognises(Fields fields) => fields.Has(Vendor) && fields.Has(Product);

    public override void Read(Fields fields, ParsedRecord record)
    {
        foreach (var column in Columns)
        {
            var value = fields.Find(column.Names);
            if (!value.IsEmpty)
            {
                fields.Add(column.Utf8Key, value);
            }
        }

        KeyValues.AddPairs(fields.Find(Extensions), (byte)';', fields, isEscaped: false);
        ReadTime(record);
        Cef.ReadEvent(fields, record);
    }

    // The device's own time is the better one, unless it leaves its zone or its year open.
    private static void ReadTime(ParsedRecord record)
    {
        var hasOwn = record.TimeFrom(Received) && record.HasTime;
        var stamp = record.Timestamp;
        var isWhole = stamp.IsInstant || (stamp.HasYear && stamp.OffsetMinutes is not null);
        if (hasOwn && isWhole)
        {
            return;
        }

        if (!record.TimeFrom(Collected) && !hasOwn)
        {
            record.TimeFrom(TimeFieldNames.Usual);
        }
    }

    private sealed record Column(string Key, FieldName Names)
    {
        public byte[] Utf8Key { get; } = Encoding.ASCII.GetBytes(Key);
    }
}
