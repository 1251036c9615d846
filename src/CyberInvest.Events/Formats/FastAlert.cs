namespace CyberInvest.Events;

/// <summary>
/// The one-line alerts of Snort and Suricata, in fast.log or sent through syslog. Every line is an
/// attack.
/// </summary>
internal sealed class FastAlert() : LineFormat("fast", rank: 20)
{
    public override bool TryRead(TextRange line, Fields fields, ParsedRecord record)
    {
        // time [Drop] [**] [gid:sid:rev] text [**] [Classification: ...] [Priority: n] {PROTO}
        // source -> target
        var bytes = fields[line];
        var stamp = default(RawTimestamp);
        var timeLength =
            bytes is [>= (byte)'0' and <= (byte)'9', ..] && bytes.IndexOf("[**]"u8) is > 0 and < 60
                ? TimeParser.ReadStart(bytes, out stamp)
                : 0;
        if (
            bytes[timeLength..].TrimStart((byte)' ') is not [(byte)'[', ..]
            || Rule(bytes) is not (var open and >= 0, var close)
        )
        {
            return false;
        }

        if (timeLength > 0)
        {
            record.SetTime(
                fields.Add("timestamp"u8, line.Slice(0, timeLength)),
                "the start of the line",
                InOrder(stamp)
            );
        }

        var rule = line.Slice(open + 1, close - open - 1);
        var sid = fields[rule].IndexOf((byte)':') + 1;
        fields.Add("sid"u8, rule.Slice(sid, fields[rule].LastIndexOf((byte)':') - sid));
        fields.Add("classification"u8, Between(line, "[Classification:"u8, "]"u8, fields));
        var priority = fields.Add("priority"u8, Between(line, "[Priority:"u8, "]"u8, fields));
        var protocol = fields.Add("proto"u8, Between(line, " {"u8, "} "u8, fields));
        var source = fields.Add(
            "src_ip"u8,
            Address(Between(line, "} "u8, " ->"u8, fields), protocol, fields)
        );
        fields.Add("dest_ip"u8, Address(Between(line, "-> "u8, default, fields), protocol, fields));
        record.AttackIf(true, "");
        record.Describe(
            source,
            Signature(line.Slice(close + 1, line.Length - close - 1), fields),
            Severities.OfPriority(fields.Number(priority))
        );
        return true;
    }

    // Month first, except that Snort 3 puts a two-digit year first, which no month can be mistaken
    // for.
    private static RawTimestamp InOrder(RawTimestamp stamp) =>
        stamp is { OrderIsOpen: true, Month: > 12, Year: > 2000 and <= 2031 } && stamp.Day <= 12
            ? stamp with
            {
                Year = 2000 + stamp.Month,
                Month = stamp.Day,
                Day = (byte)(stamp.Year - 2000),
                OrderIsOpen = false,
            }
            : stamp with
            {
                OrderIsOpen = false,
            };

    private static (int Open, int Close) Rule(ReadOnlySpan<byte> bytes)
    {
        for (var open = 0; open < Math.Min(bytes.Length, 80); open++)
        {
            if (
                bytes[open] == '['
                && bytes[(open + 1)..].IndexOfAnyExceptInRange((byte)'0', (byte)':')
                    is >= 5
                        and var length
                && bytes[open + 1 + length] == ']'
                && bytes.Slice(open, length).Count((byte)':') == 2
                && (
                    bytes.IndexOf("[**]"u8) >= 0
                    || bytes.IndexOf("[Priority:"u8) > 0
                    || bytes.IndexOf(" -> "u8) > 0
                )
            )
            {
                return (open, open + 1 + length);
            }
        }

        return (-1, -1);
    }

    private static TextRange Signature(TextRange rest, Fields fields)
    {
        var bytes = fields[rest];
        foreach (
            var mark in (ReadOnlySpan<int>)
                [
                    bytes.IndexOf("[**]"u8),
                    bytes.IndexOf("[Classification:"u8),
                    bytes.IndexOf("[Priority:"u8),
                ]
        )
        {
            rest = mark >= 0 && mark < rest.Length ? rest with { Length = mark } : rest;
        }

        rest = fields.Trim(rest);
        return fields[rest] is [(byte)'"', .., (byte)'"'] ? rest.Slice(1, rest.Length - 2) : rest;
    }

    private static TextRange Between(
        TextRange line,
        ReadOnlySpan<byte> before,
        ReadOnlySpan<byte> after,
        Fields fields
    )
    {
        var start = fields[line].LastIndexOf(before) + before.Length;
        var length =
            after.IsEmpty ? line.Length - start
            : start < before.Length ? -1
            : fields[line][start..].IndexOf(after);
        return start < before.Length || length < 0
            ? default
            : fields.Trim(line.Slice(start, length));
    }

    private static TextRange Address(TextRange endpoint, TextRange protocol, Fields fields)
    {
        var bytes = fields[endpoint];
        var hasPort =
            bytes.Count((byte)':') is 1 or 8
            || fields[protocol].SequenceEqual("TCP"u8)
            || fields[protocol].SequenceEqual("UDP"u8);
        var address =
            hasPort && bytes.LastIndexOf((byte)':') is > 0 and var colon
                ? endpoint.Slice(0, colon)
                : endpoint;
        return fields[address] is [(byte)'[', .., (byte)']']
            ? address.Slice(1, address.Length - 2)
            : address;
    }
}
