namespace CyberInvest.Events;

/// <summary>
/// The one-line alerts of Snort and Suricata, in fast.log or sent through syslog. Every line is an
/// attack.
/// </summary>
/// <remarks>
/// <c>time [Drop] [**] [gid:sid:rev] text [**] [Classification: name] [Priority: n] {PROTO} source
/// -&gt; target</c>
/// </remarks>
internal sealed class FastAlert() : LineFormat("fast", rank: 20)
{
    // Only a time and an action come before these parts, so they start early in the line.
    private const int SeparatorStartLimit = 60;
    private const int RuleStartLimit = 80;

    // As in 1:2:3.
    private const int ShortestRule = 5;

    private const int Century = 2000;

    private static ReadOnlySpan<byte> Separator => "[**]"u8;

    private static ReadOnlySpan<byte> ClassificationLabel => "[Classification:"u8;

    private static ReadOnlySpan<byte> PriorityLabel => "[Priority:"u8;

    public override bool TryRead(TextRange line, Fields fields, ParsedRecord record)
    {
        var bytes = fields[line];
        var timeLength = ReadTime(bytes, out var stamp);
        if (!bytes[timeLength..].TrimStart((byte)' ').StartsWith((byte)'['))
        {
            return false;
        }

        if (!TryFindRule(bytes, out var open, out var close) || !HasAlertParts(bytes))
        {
            return false;
        }

        if (timeLength > 0)
        {
            var time = line.Slice(0, timeLength);
            fields.Add("timestamp"u8, time);
            record.SetTime(time, "the start of the line", SettleDateOrder(stamp));
        }

        var rule = line.Slice(open + 1, close - open - 1);
        var priority = Between(line, PriorityLabel, "]"u8, fields);
        var protocol = Between(line, " {"u8, "} "u8, fields);
        var source = Address(Between(line, "} "u8, " ->"u8, fields), protocol, fields);
        var target = Address(AfterLast(line, "-> "u8, fields), protocol, fields);
        fields.Add("sid"u8, SignatureId(rule, fields));
        fields.Add("classification"u8, Between(line, ClassificationLabel, "]"u8, fields));
        fields.Add("priority"u8, priority);
        fields.Add("proto"u8, protocol);
        fields.Add("src_ip"u8, source);
        fields.Add("dest_ip"u8, target);

        var signature = Signature(line.Slice(close + 1), fields);
        record.MarkAsAttack();
        record.Describe(source, signature, Severities.OfPriority(fields.Number(priority)));
        return true;
    }

    // Gives 0 for an alert sent through syslog, which has no time of its own.
    private static int ReadTime(ReadOnlySpan<byte> line, out RawTimestamp stamp)
    {
        if (line.StartsWithDigit() && line.IndexOf(Separator) is > 0 and < SeparatorStartLimit)
        {
            return TimeParser.ReadStart(line, out stamp);
        }

        stamp = default;
        return 0;
    }

    // Dates are month first, except that Snort 3 writes yy/mm/dd. Its year was then read as an
    // impossible month, its month as the day, and its day as the year.
    private static RawTimestamp SettleDateOrder(RawTimestamp stamp)
    {
        var lastPart = stamp.Year - Century;
        var isYearFirst =
            stamp.OrderIsOpen && stamp.Month > 12 && stamp.Day <= 12 && lastPart is >= 1 and <= 31;
        if (!isYearFirst)
        {
            return stamp with { OrderIsOpen = false };
        }

        return stamp with
        {
            Year = Century + stamp.Month,
            Month = stamp.Day,
            Day = (byte)lastPart,
            OrderIsOpen = false,
        };
    }

    // Finds the brackets of [gid:sid:rev].
    private static bool TryFindRule(ReadOnlySpan<byte> line, out int open, out int close)
    {
        for (open = 0; open < Math.Min(line.Length, RuleStartLimit); open++)
        {
            if (line[open] != '[')
            {
                continue;
            }

            // The colon follows the digits in ASCII.
            var length = line[(open + 1)..].IndexOfAnyExceptInRange((byte)'0', (byte)':');
            close = open + 1 + length;
            var isClosed = length >= ShortestRule && line[close] == ']';
            if (isClosed && line.Slice(open, length).Count((byte)':') == 2)
            {
                return true;
            }
        }

        close = 0;
        return false;
    }

    // A time of day in brackets looks like a rule too.
    private static bool HasAlertParts(ReadOnlySpan<byte> line) =>
        line.ContainsText(Separator)
        || line.IndexOf(PriorityLabel) > 0
        || line.IndexOf(" -> "u8) > 0;

    private static TextRange SignatureId(TextRange rule, Fields fields)
    {
        var start = fields[rule].IndexOf((byte)':') + 1;
        var end = fields[rule].LastIndexOf((byte)':');
        return rule.Slice(start, end - start);
    }

    private static TextRange Signature(TextRange afterRule, Fields fields)
    {
        var bytes = fields[afterRule];
        ReadOnlySpan<int> laterParts =
        [
            bytes.IndexOf(Separator),
            bytes.IndexOf(ClassificationLabel),
            bytes.IndexOf(PriorityLabel),
        ];
        var signature = afterRule;
        foreach (var start in laterParts)
        {
            if (start >= 0)
            {
                signature = signature.AtMost(start);
            }
        }

        return fields.StripEnclosing(fields.Trim(signature), '"', '"');
    }

    // The signature is free text and comes first, so each part is found from the end of the line.
    private static TextRange AfterLast(TextRange line, ReadOnlySpan<byte> label, Fields fields)
    {
        var at = fields[line].LastIndexOf(label);
        return at < 0 ? default : fields.Trim(line.Slice(at + label.Length));
    }

    private static TextRange Between(
        TextRange line,
        ReadOnlySpan<byte> before,
        ReadOnlySpan<byte> after,
        Fields fields
    )
    {
        var at = fields[line].LastIndexOf(before);
        if (at < 0)
        {
            return default;
        }

        var rest = line.Slice(at + before.Length);
        var length = fields[rest].IndexOf(after);
        return length < 0 ? default : fields.Trim(rest.Slice(0, length));
    }

    private static TextRange Address(TextRange endpoint, TextRange protocol, Fields fields)
    {
        // With a port, an IPv4 address has one colon and a full IPv6 address has eight.
        var bytes = fields[endpoint];
        var hasPort =
            bytes.Count((byte)':') is 1 or 8
            || fields[protocol].SequenceEqual("TCP"u8)
            || fields[protocol].SequenceEqual("UDP"u8);

        var address = endpoint;
        var lastColon = bytes.LastIndexOf((byte)':');
        if (hasPort && lastColon > 0)
        {
            address = endpoint.Slice(0, lastColon);
        }

        return fields.StripEnclosing(address, '[', ']');
    }
}
