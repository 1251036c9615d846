using System.Globalization;
using System.IO.Hashing;

namespace CyberInvest.Events;

/// <summary>
/// What the formats have made of the current record. One is reused for every record.
/// </summary>
internal sealed class ParsedRecord
{
    public Fields Fields { get; } = new();

    public ReasonTexts Reasons { get; } = new();

    public long Line { get; private set; }

    public string? Format { get; set; }

    /// <summary>
    /// Whether the user asked for <see cref="FirstRules"/>. It outlives the record.
    /// </summary>
    public bool UsesFirstRules
    {
        get => Fields.UsesFirstRules;
        init => Fields.UsesFirstRules = value;
    }

    /// <summary>
    /// The name of a wrapper or format that read this record otherwise than version 1 of the rules
    /// did, where <see cref="Format"/> alone would not tell.
    /// </summary>
    public string? ChangedRule { get; set; }

    /// <summary>The user's own descriptions. They outlive the record.</summary>
    public UserFormats? UserFormats { get; init; }

    /// <summary>The described formats in force, which are loaded when first needed.</summary>
    public FormatCatalog Catalog => field ??= FormatCatalog.For(UserFormats, UsesFirstRules);

    /// <summary>The description that judged the record, if one did.</summary>
    public DescribedFormat? DescribedBy { get; set; }

    /// <summary>The rule of that description which took the record for an attack, if any.</summary>
    public Rule? AttackRule { get; set; }

    public ReadingKind Kind { get; set; }

    public string? Reason { get; private set; }

    /// <summary>Whether the rejection means that no count from this file can be trusted.</summary>
    public bool FailsFile { get; private set; }

    /// <summary>
    /// Whether only the format's rule for what is an attack set the record aside, which the user
    /// may overrule.
    /// </summary>
    public bool IsIgnoredByFormat { get; private set; }

    /// <summary>The field that the format's rule went by.</summary>
    public FieldName? DecidedBy { get; private set; }

    public int Count { get; private set; }

    public double Amount { get; set; }

    public int Threat { get; set; }

    public int Control { get; set; }

    /// <summary>The bytes of its <see cref="AttackDetails"/>.</summary>
    public TextRange Details { get; set; }

    /// <summary>The time as written.</summary>
    public TextRange Time { get; private set; }

    public string? TimeField { get; private set; }

    /// <summary>The time as read; default when it is absent or unreadable.</summary>
    public RawTimestamp Timestamp { get; set; }

    /// <summary>Whether a wrapper has given the time, so that the record inside need not.</summary>
    public bool TimeIsFinal { get; set; }

    /// <summary>
    /// Whether a wrapper has decided that this is an attack, so that the record inside only
    /// describes it.
    /// </summary>
    public bool VerdictIsFinal { get; set; }

    public TextRange Id { get; set; }

    public TextRange Entity { get; set; }

    public TextRange Source { get; set; }

    public TextRange Signature { get; set; }

    public Severity Severity { get; set; }

    /// <summary>A record that this one wraps, to be read next.</summary>
    public TextRange Inner { get; set; }

    /// <summary>
    /// The last syslog message, if it was a failed login, for "last message repeated". It outlives
    /// the record.
    /// </summary>
    public string? LastFailure { get; set; }

    /// <summary>The SSH connections that have already counted. They outlive the record.</summary>
    public SshConnections Connections { get; } = new();

    /// <summary>The process that wrote a syslog message.</summary>
    public TextRange ProcessId { get; set; }

    /// <summary>The program that wrote a syslog message, if it is not an SSH server.</summary>
    public TextRange OtherProgram { get; set; }

    /// <summary>Whether no format knew the innermost record.</summary>
    public bool IsOfNoKnownFormat { get; set; }

    /// <summary>A choice made in reading it, which the account should mention.</summary>
    public string? Note { get; set; }

    public bool HasTime => Timestamp.IsInstant || Timestamp.Month != 0;

    private bool FormatMayDecide =>
        !VerdictIsFinal && (Kind == ReadingKind.Attack || IsIgnoredByFormat);

    public void Reset(long line)
    {
        Line = line;
        Format = null;
        ChangedRule = null;
        ProcessId = default;
        OtherProgram = default;
        IsOfNoKnownFormat = false;
        Note = null;
        DescribedBy = null;
        AttackRule = null;
        Count = 1;
        Amount = 0;
        Threat = 0;
        Control = 0;
        Details = default;

        Kind = ReadingKind.Attack;
        Reason = null;
        DecidedBy = null;
        FailsFile = false;
        IsIgnoredByFormat = false;
        VerdictIsFinal = false;

        Time = default;
        TimeField = null;
        Timestamp = default;
        TimeIsFinal = false;

        Id = default;
        Entity = default;
        Source = default;
        Signature = default;
        Severity = Severity.Unknown;
        Inner = default;
    }

    /// <summary>
    /// Applies the format's rule for what is an attack. A condition of the user's on
    /// <paramref name="decidedBy"/> replaces it.
    /// </summary>
    public void AttackIf(bool isAttack, string otherwise, FieldName? decidedBy = null)
    {
        if (isAttack)
        {
            MarkAsAttack();
        }
        else
        {
            MarkAsNoAttack(otherwise, decidedBy);
        }
    }

    /// <summary>
    /// The format takes this for an attack, even if its wrapper's format did not.
    /// </summary>
    public void MarkAsAttack()
    {
        if (FormatMayDecide)
        {
            OverruleFormat();
            DecidedBy = null;
        }
    }

    /// <summary>The format does not take this for an attack.</summary>
    public void MarkAsNoAttack(string reason, FieldName? decidedBy = null)
    {
        if (FormatMayDecide)
        {
            Kind = ReadingKind.Ignored;
            Reason = reason;
            IsIgnoredByFormat = true;
            DecidedBy = decidedBy;
        }
    }

    /// <summary>Undoes <see cref="MarkAsNoAttack"/>.</summary>
    public void OverruleFormat()
    {
        if (IsIgnoredByFormat)
        {
            Kind = ReadingKind.Attack;
            Reason = null;
            IsIgnoredByFormat = false;
        }
    }

    /// <summary>Sets the record aside for a reason that the user cannot overrule.</summary>
    public void Ignore(string reason)
    {
        Kind = ReadingKind.Ignored;
        Reason = reason;
        IsIgnoredByFormat = false;
    }

    public void Reject(string reason, bool failsFile = false)
    {
        Kind = ReadingKind.Rejected;
        Reason = reason;
        IsIgnoredByFormat = false;
        FailsFile = failsFile;
    }

    /// <summary>
    /// Takes the time from the first of the fields that has a value. False when none has.
    /// </summary>
    public bool TimeFrom(FieldName name)
    {
        var text = Fields.Find(name, Fields.Layer, out var nameIndex);
        if (text.IsEmpty)
        {
            return false;
        }

        SetTime(text, name.Names[nameIndex]);
        return true;
    }

    public void SetTime(TextRange text, string field)
    {
        if (!TimeParser.TryParse(Fields[Fields.Trim(text)], out var stamp))
        {
            stamp = default;
        }

        SetTime(text, field, stamp);
    }

    public void SetTime(TextRange text, string field, RawTimestamp stamp)
    {
        if (!TimeIsFinal)
        {
            Time = text;
            TimeField = field;
            Timestamp = stamp;
        }
    }

    /// <summary>Fills in what the wrapper, if any, left blank.</summary>
    public void Describe(
        TextRange source,
        TextRange signature,
        Severity severity = Severity.Unknown,
        TextRange id = default
    )
    {
        Source = Source.Or(source);
        Signature = Signature.Or(signature);
        if (Severity == Severity.Unknown)
        {
            Severity = severity;
        }

        // The record's own id outlives any one wrapping, so here the inner value wins.
        Id = id.Or(Id);
    }

    /// <summary>The record stands for this many.</summary>
    public void Repeat(TextRange times)
    {
        if (times.IsEmpty)
        {
            return;
        }

        var count = Fields.Number(times);
        if (count is not (>= 0 and <= Limits.Repeats) || !double.IsInteger(count.Value))
        {
            Reject(
                $"the repeat count {Fields.Quote(times)} "
                    + $"is not a whole number up to {Limits.Repeats:N0}"
            );
        }
        else if (!VerdictIsFinal)
        {
            Count = Math.Max((int)count.Value, 1);
        }
    }

    /// <summary>
    /// For ids that senders reuse: the id with a hash of the time and of other fields that a true
    /// resend would share.
    /// </summary>
    public TextRange QualifyId(TextRange id, FieldName sharedFields)
    {
        if (id.IsEmpty)
        {
            return id;
        }

        var hash = XxHash3.HashToUInt64(Fields[Time]);
        foreach (var path in sharedFields.Hashes)
        {
            hash = XxHash3.HashToUInt64(Fields[Fields.Whole(path)], seed: (long)hash);
        }

        Span<byte> digits = stackalloc byte[16];
        hash.TryFormat(digits, out _, "x16", CultureInfo.InvariantCulture);
        return Fields.Store(Fields[id], "#"u8, digits);
    }
}
