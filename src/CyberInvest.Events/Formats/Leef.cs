using System.Globalization;
using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// QRadar's LEEF 1.0 and 2.0. Nothing in it marks an attack, so every record counts. Its event id
/// is a type, not an id.
/// </summary>
internal sealed class Leef() : LineFormat("leef", rank: 60)
{
    private static readonly FieldName Time = new("devTime");
    private static readonly FieldName Pattern = new("devTimeFormat");
    private static readonly FieldName Source = new("src");
    private static readonly FieldName Signature = new("event_id", "cat");
    private static readonly FieldName Level = new("sev");
    private static readonly byte[][] Header =
    [
        [.. "vendor"u8],
        [.. "product"u8],
        [.. "version"u8],
        [.. "event_id"u8],
    ];

    public override bool TryRead(TextRange line, Fields fields, ParsedRecord record)
    {
        if (KeyValues.After("LEEF:"u8, line, fields) is not { } rest)
        {
            return false;
        }

        if (!KeyValues.TakeHeader(Header, ref rest, fields))
        {
            record.Reject("the LEEF header is cut short");
            return true;
        }

        // rsyslog writes a tab as #011.
        rest =
            fields[rest].IndexOf("#011"u8) < 0
                ? rest
                : fields.Keep(Encoding.UTF8.GetBytes(fields.Decode(rest).Replace("#011", "\t")));
        var delimiter = TakeDelimiter(ref rest, fields);
        KeyValues.AddPairs(rest, delimiter, fields, escaped: false);
        if (
            KeyValues.TakeTime(Time, record)
            && record.Timestamp is { OrderIsOpen: true } stamp
            && (fields[Pattern].IndexOf((byte)'d'), fields[Pattern].IndexOf((byte)'M'))
                is (>= 0 and var day, >= 0 and var month)
        )
        {
            record.Timestamp = (
                day < month ? stamp with { Month = stamp.Day, Day = stamp.Month } : stamp
            ) with
            {
                OrderIsOpen = false,
            };
        }

        record.AttackIf(true, "");
        record.Describe(
            fields.Find(Source),
            fields.Find(Signature),
            Severities.OutOfTen(fields, fields.Find(Level))
        );
        return true;
    }

    // Version 2 may name its delimiter, as ^, x09 or 0x5E. Senders often name none, or use another.
    private static byte TakeDelimiter(ref TextRange rest, Fields fields)
    {
        var bytes = fields[rest];
        var cell =
            bytes.IndexOf((byte)'|') is >= 0 and <= 6 and var pipe
            && !bytes[..pipe].Contains((byte)'=')
                ? bytes[..(pipe + 1)]
                : [];
        rest = rest.Slice(cell.Length, rest.Length - cell.Length);
        var named =
            cell.Length == 2 ? cell[0]
            : cell.IndexOfAny("xX"u8) is >= 0 and var x
            && byte.TryParse(
                cell[(x + 1)..^1],
                NumberStyles.HexNumber,
                CultureInfo.InvariantCulture,
                out var code
            )
                ? code
            : (byte)'\t';
        foreach (var delimiter in (ReadOnlySpan<byte>)[named, (byte)'\t', (byte)'^', (byte)'|'])
        {
            if (
                fields[rest].Count(delimiter) is > 0 and var count
                && (
                    delimiter is not ((byte)'^' or (byte)'|')
                    || delimiter == named
                    || 2 * count >= fields[rest].Count((byte)'=') - 1
                )
            )
            {
                return delimiter;
            }
        }

        return (byte)' ';
    }
}
