namespace CyberInvest.Events;

/// <summary>
/// Looks inside a record of no known format for a known record or a log line, whatever its key.
/// </summary>
/// <param name="fields">The reader's fields.</param>
/// <param name="recognise">Gives the format of their innermost layer.</param>
internal sealed class WrapperSearch(Fields fields, Func<FieldFormat?> recognise)
{
    public const string FormatName = "shipper";

    // No record or log line is shorter.
    private const int ShortestCarried = 20;

    // Each one is parsed again, so a vast record must not have them all tried.
    private const int MaxObjectsTried = 16;

    private static readonly FieldName DescribesAttack = new(
        "entity",
        "signature",
        "amount",
        "threat",
        "src_ip",
        "source_ip"
    );
    private static readonly FieldName OwnTime = new("time");
    private static readonly FieldName OwnSource = new("source");
    private static readonly FieldName SeverityField = new("severity");
    private static readonly FieldName Id = new("id", "_id");
    private static readonly FieldName Message = new(
        "message",
        "msg",
        "short_message",
        "log",
        "line",
        "body",
        "textPayload"
    );
    private static readonly FieldName Program = new(
        "ident",
        "appname",
        "app_name",
        "application_name",
        "program",
        "syslog_program",
        "process.name",
        "syslog.appname",
        "log.syslog.appname",
        "_application_name"
    );
    private static readonly FieldName ProcessId = new("pid", "procid", "process.pid", "syslog_pid");

    // These are found only round a program's log lines.
    private static readonly FieldName ShipperMarkers = new(
        "short_message",
        "container_id",
        "container_name",
        "kubernetes.pod_name",
        "textPayload",
        "logStreamName",
        "ingestionTime",
        "source_type"
    );
    private static readonly FieldName Stream = new("stream", "source");
    private static readonly FieldName Host = new("host", "hostname", "source");
    private static readonly FieldName Payload = new("payload");
    private static readonly FieldName EnvelopeMarkers = new("schema", "partition");

    /// <summary>False, having changed nothing, if the record wraps no other.</summary>
    public bool TryRead(ParsedRecord record)
    {
        if (fields.Has(DescribesAttack) || IsOwnRecord())
        {
            return false;
        }

        var message = fields.Find(Message);
        var program = fields.Find(Program);
        if (!message.IsEmpty && !program.IsEmpty)
        {
            Begin(record);
            record.ProcessId = fields.Find(ProcessId);
            CarriedLine.Read(program, message, record);
            return true;
        }

        // A log level is no rating of an attack, but "high" is.
        if (Severities.OfWord(fields[SeverityField]) is >= Severity.Low and < Severity.Critical)
        {
            return false;
        }

        return TryReadEnvelope(record)
            || TryReadAnyField(record)
            || TryReadMessage(message, record);
    }

    // Graylog's source may be an address too, but it calls its time a timestamp.
    private bool IsOwnRecord() =>
        fields.Has(OwnTime) && !Addresses.Whole(fields.Find(OwnSource), fields).IsEmpty;

    // Kafka Connect and kcat, whose payload is the record even if it is of no known format.
    private bool TryReadEnvelope(ParsedRecord record)
    {
        var payload = fields.Whole(Payload);
        if (!fields.Has(EnvelopeMarkers) || !fields.Has(Payload))
        {
            return false;
        }

        Begin(record);
        if (payload.IsEmpty)
        {
            record.Ignore("a Kafka message with no payload");
        }
        else if (LineShapes.IsJson(fields[payload]))
        {
            record.Inner = payload;
        }
        else
        {
            CarriedLine.Read(program: default, payload, record);
        }

        return true;
    }

    private bool TryReadAnyField(ParsedRecord record)
    {
        var objectsTried = 0;
        for (var index = fields.Layer; index < fields.Count; index++)
        {
            var field = fields.At(index);
            if (field.Value.Length < ShortestCarried || field.Kind == FieldKind.List)
            {
                continue;
            }

            if (fields[field.Value].StartsWith((byte)'{'))
            {
                objectsTried++;
                if (
                    objectsTried <= MaxObjectsTried
                    && !IsInList(field)
                    && IsKnownRecord(field.Value)
                )
                {
                    Begin(record);
                    record.Inner = field.Value;
                    return true;
                }
            }
            else if (CarriedLine.IsUnmistakable(fields[field.Value]))
            {
                Begin(record);
                CarriedLine.Read(program: default, field.Value, record);
                return true;
            }
        }

        return false;
    }

    private bool TryReadMessage(TextRange message, ParsedRecord record)
    {
        var isShipped =
            fields.Has(ShipperMarkers)
            || fields.Is(Stream, "stdout"u8)
            || fields.Is(Stream, "stderr"u8)
            || fields[message].StartsWith("CWL CONTROL MESSAGE"u8)
            || HasSyslogHeader(fields[message]);
        if (message.IsEmpty || !isShipped)
        {
            return false;
        }

        Begin(record);
        CarriedLine.Read(program: default, message, record);
        return true;
    }

    // Under a message's name, a tag needs no process id if a time or the record's host leads it.
    private bool HasSyslogHeader(ReadOnlySpan<byte> message)
    {
        var timeLength = TimeParser.ReadStart(message, out _);
        var rest = message[timeLength..].TrimStart((byte)' ');
        var startsWithHost = rest[..rest.WordLength()].SequenceEqual(fields[Host]);
        return (timeLength > 0 || startsWithHost)
            && CarriedLine.HasTag(rest, needsProcessId: false);
    }

    // Taking one item of a list would lose the others.
    private bool IsInList(Field field) =>
        !field.IsTopLevel && fields.At(field.Parent).Kind == FieldKind.List;

    private bool IsKnownRecord(TextRange json)
    {
        var layer = fields.Layer;
        var count = fields.Count;
        fields.Layer = count;
        var format = new JsonFlattener(fields, json).Flatten() > 0 ? recognise() : null;
        fields.Truncate(count);
        fields.Layer = layer;

        // Any small object could pass for these.
        return format is not (null or CountTable or SplunkHec);
    }

    private void Begin(ParsedRecord record)
    {
        record.Format ??= FormatName;
        record.ChangedRule = FormatName;
        record.Id = fields.Find(Id).Or(record.Id);
        if (TimeFieldSearch.TakeUsualTime(record, out _) is not null || record.HasTime)
        {
            return;
        }

        // Loki's rows have no names at all.
        for (var index = fields.Layer; index < fields.Count; index++)
        {
            if (fields.IsTimeAt(index) && !TimeFieldNames.IsUnrelatedTime(fields.NameAt(index)))
            {
                record.SetTime(fields.At(index).Value, fields.NameAt(index));
                return;
            }
        }
    }
}
