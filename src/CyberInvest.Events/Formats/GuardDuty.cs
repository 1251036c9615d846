namespace CyberInvest.Events;

/// <summary>
/// AWS GuardDuty findings, bare or in an EventBridge envelope. Further activity reuses the id, so a
/// finding counts once.
/// </summary>
internal sealed class GuardDuty() : FieldFormat("guardduty")
{
    private static readonly FieldName Schema = new("schemaVersion");
    private static readonly FieldName Service = new(
        "service",
        "service.serviceName",
        "service.eventFirstSeen",
        "accountId"
    );
    private static readonly FieldName Type = new("type");
    private static readonly FieldName Enveloped = new("detail.schemaVersion");
    private static readonly FieldName DetailType = new("detail-type");
    private static readonly FieldName Detail = new("detail");
    private static readonly FieldName Delivered = new("time");
    private static readonly FieldName Time = new(
        "service.eventFirstSeen",
        "createdAt",
        "service.eventLastSeen",
        "updatedAt"
    );
    private static readonly FieldName Id = new("id");
    private static readonly FieldName Score = new("severity");
    private static readonly FieldName Sample = new("service.additionalInfo.sample");
    private static readonly FieldName SampleInText = new("service.additionalInfo.value");
    private static readonly string[] Actions =
    [
        "networkConnectionAction",
        "awsApiCallAction",
        "portProbeAction.portProbeDetails",
        "kubernetesApiCallAction",
        "rdsLoginAttemptAction",
    ];

    private static readonly FieldName Source = new([
        .. Actions.Select(action => $"service.action.{action}.remoteIpDetails.ipAddressV4"),
    ]);

    public override bool Recognises(Fields fields) =>
        (fields.Has(Schema) && fields.Has(Type) && fields.Has(Service)) || IsEnvelope(fields);

    public override void Read(Fields fields, ParsedRecord record)
    {
        if (IsEnvelope(fields))
        {
            ReadEnvelope(fields, record);
            return;
        }

        var isSample =
            fields.Is(Sample, "true"u8) || fields[SampleInText].ContainsText("\"sample\":true"u8);
        var severity = Severities.OutOfTen(fields, fields.Find(Score));
        record.TimeFrom(Time);
        record.AttackIf(!isSample, "a GuardDuty sample finding", Sample);
        record.Describe(fields.Find(Source), fields.Find(Type), severity, fields.Find(Id));
    }

    private static bool IsEnvelope(Fields fields) =>
        (fields.Has(DetailType) || fields.Has(Enveloped))
        && fields[fields.Whole(Detail)].StartsWith((byte)'{');

    private static void ReadEnvelope(Fields fields, ParsedRecord record)
    {
        var isFinding = fields.Has(Enveloped) || fields.Is(DetailType, "GuardDuty Finding"u8);
        record.TimeFrom(Delivered);
        record.AttackIf(
            isFinding,
            "an EventBridge event that is not a GuardDuty finding",
            DetailType
        );
        record.Inner = fields.Whole(Detail);
    }
}
