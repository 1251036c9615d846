namespace CyberInvest.Events;

/// <summary>
/// The wrapper that Logstash, Fluent Bit, Docker or CloudWatch puts round a log's own record, which
/// is read by its own format. A record that describes the attack itself, or whose message is only
/// words, is a native one.
/// </summary>
internal sealed class Shipper() : FieldFormat("shipper", rank: 90)
{
    private static readonly FieldName Message = new("message", "log");
    private static readonly FieldName OfNative = new(
        "entity",
        "signature",
        "severity",
        "amount",
        "src_ip",
        "source_ip"
    );
    private static readonly FieldName Source = new("source");
    private static readonly FieldName Id = new("id", "_id");

    public override bool Recognises(Fields fields) =>
        fields[Message] is { IsEmpty: false } message
        && !fields.Has(OfNative)
        && (!fields.Has(Source) || fields.Is(Source, "stdout"u8) || fields.Is(Source, "stderr"u8))
        && (
            message.StartsWith("{\""u8)
            || (fields.Has(TimeFieldSearch.Usual) && HeaderSearch.IsLogLine(message))
        );

    public override void Read(Fields fields, ParsedRecord record)
    {
        if (
            fields.Find(TimeFieldSearch.Usual, fields.Layer, out var which) is
            { IsEmpty: false } time
        )
        {
            TimeFieldSearch.Take(record, time, TimeFieldSearch.Usual.Names[which]);
        }

        record.Id = fields.Find(Id).Or(record.Id);
        record.Inner = fields.Find(Message);
    }
}
