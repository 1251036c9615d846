using System.Globalization;
using System.IO.Hashing;

namespace CyberInvest.Events;

/// <summary>Receives each record's finding, which is valid only during the call.</summary>
internal interface IRecordSink
{
    void Accept(ParsedRecord record);
}

/// <summary>
/// What the formats have made of the current record. One is reused for every record.
/// </summary>
internal sealed class ParsedRecord
{
    public Fields Fields { get; } = new();

    public long Line { get; private set; }

    public string? Format { get; set; }

    public ReadingKind Kind { get; set; }

    public string? Reason { get; private set; }

    /// <summary>Whether the rejection puts the whole file in doubt.</summary>
    public bool IsDoubtful { get; private set; }

    /// <summary>
    /// Whether only the format's rule for what is an attack set the record aside, which the user
    /// may overrule.
    /// </summary>
    public bool IsHarmless { get; private set; }

    /// <summary>The field that the format's rule went by.</summary>
    public FieldName? DecidedBy { get; private set; }

    public int Count { get; private set; }

    public double Amount { get; set; }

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

    public bool HasTime => Timestamp.IsInstant || Timestamp.Month != 0;

    public void Reset(long line)
    {
        Line = line;
        Format = null;
        Kind = ReadingKind.Attack;
        Reason = null;
        DecidedBy = null;
        TimeField = null;
        Count = 1;
        Amount = 0;
        Timestamp = default;
        Severity = Severity.Unknown;
        IsDoubtful = IsHarmless = TimeIsFinal = VerdictIsFinal = false;
        Time = Id = Entity = Source = Signature = Inner = default;
    }

    /// <summary>
    /// The format's rule for what is an attack. A --where on <paramref name="field"/> replaces it.
    /// </summary>
    public void AttackIf(bool isAttack, string otherwise, FieldName? field = null)
    {
        if (!VerdictIsFinal && (Kind == ReadingKind.Attack || IsHarmless))
        {
            (Kind, Reason, IsHarmless, DecidedBy) = isAttack
                ? (ReadingKind.Attack, null, false, null)
                : (ReadingKind.Ignored, otherwise, true, field);
        }
    }

    /// <summary>Undoes <see cref="AttackIf"/>.</summary>
    public void Overrule() =>
        (Kind, Reason, IsHarmless) = IsHarmless
            ? (ReadingKind.Attack, null, false)
            : (Kind, Reason, false);

    public void Ignore(string reason)
    {
        Kind = ReadingKind.Ignored;
        Reason = reason;
        IsHarmless = false;
    }

    public void Reject(string reason, bool doubtsFile = false)
    {
        Kind = ReadingKind.Rejected;
        Reason = reason;
        IsHarmless = false;
        IsDoubtful = doubtsFile;
    }

    /// <summary>
    /// Takes the time from the first of the fields that has a value. False when none has.
    /// </summary>
    public bool TimeFrom(FieldName name)
    {
        var text = Fields.Find(name, Fields.Layer, out var which);
        if (!text.IsEmpty)
        {
            SetTime(text, name.Names[which]);
        }

        return !text.IsEmpty;
    }

    public void SetTime(TextRange text, string field) =>
        SetTime(
            text,
            field,
            TimeParser.TryParse(Fields[Fields.Trim(text)], out var stamp) ? stamp : default
        );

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
        Severity = Severity == Severity.Unknown ? severity : Severity;
        Id = id.Or(Id);
    }

    /// <summary>The record stands for this many.</summary>
    public void Repeat(TextRange times)
    {
        if (
            Fields.Number(times) is >= 0 and <= Limits.Repeats and var count
            && double.IsInteger(count)
        )
        {
            Count = VerdictIsFinal ? Count : Math.Max((int)count, 1);
        }
        else if (!times.IsEmpty)
        {
            Reject(
                $"the repeat count {Fields.Quote(times)} is not a whole number up to {Limits.Repeats:N0}"
            );
        }
    }

    /// <summary>
    /// For ids that senders reuse: the id with a hash of the time and of other fields that a true
    /// resend would share.
    /// </summary>
    public TextRange Qualified(TextRange id, FieldName by)
    {
        if (id.IsEmpty)
        {
            return id;
        }

        var hash = XxHash3.HashToUInt64(Fields[Time]);
        foreach (var path in by.Hashes)
        {
            hash = XxHash3.HashToUInt64(
                Fields.IndexOf(path, Fields.Layer) is >= 0 and var at
                    ? Fields[Fields.At(at).Value]
                    : [],
                (long)hash
            );
        }

        Span<byte> digits = stackalloc byte[16];
        hash.TryFormat(digits, out _, "x16", CultureInfo.InvariantCulture);
        return Fields.Keep(Fields[id], "#"u8, digits);
    }
}
