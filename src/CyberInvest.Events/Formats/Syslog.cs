using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// RFC 3164 and RFC 5424 lines, and any other line that starts with a time. The message may be a
/// record of another format.
/// </summary>
internal sealed class Syslog() : LineFormat(FormatName, rank: 40)
{
    public const string FormatName = "syslog";

    public override bool TryRead(TextRange line, Fields fields, ParsedRecord record)
    {
        var bytes = fields[line];
        var at = AfterPriority(bytes);
        var isModern = at > 0 && bytes[at..].StartsWith("1 "u8);
        var start = at +=
            isModern ? 2
            : bytes[at..] is [(byte)'[' or (byte)' ', ..] ? 1
            : 0;
        var length = TimeParser.ReadStart(bytes[at..], out var stamp);
        at += isModern ? Word(bytes, at) : length;
        if (
            !isModern
            && (
                length == 0
                || at == bytes.Length
                || bytes[at] is not ((byte)' ' or (byte)':' or (byte)']' or (byte)'\t')
            )
        )
        {
            return false;
        }

        // A wrapper's time is better than one with no year.
        var time = fields.Add("timestamp"u8, line.Slice(start, at - start));
        if (!record.HasTime || (length > 0 && stamp.HasYear))
        {
            record.SetTime(time, "the syslog header", at - start == length ? stamp : default);
        }

        at += bytes[at..] is [(byte)':' or (byte)']', ..] ? 1 : 0;
        var rest = fields.Trim(line.Slice(at, line.Length - at));
        var (program, message) = isModern
            ? ReadModernHeader(rest, fields)
            : ReadHeader(rest, fields);
        ReadMessage(program, message, fields, record);
        return true;
    }

    /// <summary>Reads a program's message, however it was carried.</summary>
    public static void ReadMessage(
        TextRange program,
        TextRange message,
        Fields fields,
        ParsedRecord record
    )
    {
        message = fields[message].StartsWith("\uFEFF"u8)
            ? message.Slice(3, message.Length - 3)
            : message;
        var bytes = fields[message];
        if (
            bytes.StartsWith("message repeated "u8)
            && bytes.IndexOf(" times: ["u8) is > 17 and var end
        )
        {
            record.Repeat(message.Slice(17, end - 17));
            message = fields.Trim(
                message.Slice(end + 9, bytes.TrimEnd((byte)']').Length - end - 9)
            );
        }
        else if (
            bytes.StartsWith("last message repeated "u8)
            && record.LastFailure is { } last
            && bytes.IndexOf(" time"u8) is > 22 and var to
        )
        {
            record.Repeat(message.Slice(22, to - 22));
            program = fields.Keep("sshd"u8);
            message = fields.Keep(Encoding.UTF8.GetBytes(last));
        }

        // A relay may have taken "CEF:" for the program's name.
        var name = fields[program];
        message =
            (name.SequenceEqual("CEF"u8) || name.SequenceEqual("LEEF"u8))
            && fields[message] is [<= (byte)'9', ..]
                ? fields.Keep(name, ":"u8, fields[message])
                : message;
        fields.Add("program"u8, program);
        fields.Add("message"u8, message);
        record.LastFailure = null;
        if (!Sshd.TryRead(program, message, fields, record))
        {
            record.AttackIf(false, "not a failed sshd password, nor an alert in a known format");
            var cookie = fields[message].StartsWith("@cee:"u8) ? 5 : 0;
            record.Inner = message.Slice(cookie, message.Length - cookie);
        }
    }

    /// <summary>Skips the length that TCP framing adds, and the priority.</summary>
    public static int AfterPriority(ReadOnlySpan<byte> line)
    {
        var digits = line.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        var at = digits > 0 && line[digits..].StartsWith(" <"u8) ? digits + 1 : 0;
        return
            line[at..] is [(byte)'<', >= (byte)'0' and <= (byte)'9', ..]
            && line[at..].IndexOf((byte)'>') is > 0 and < 5 and var close
            ? at + close + 1
            : 0;
    }

    private static int Word(ReadOnlySpan<byte> bytes, int at) =>
        bytes[at..].IndexOfAny(" \t"u8) is >= 0 and var length ? length : bytes.Length - at;

    public static TextRange TakeWord(ref TextRange rest, Fields fields)
    {
        var word = rest.Slice(0, Word(fields[rest], 0));
        rest = fields.Trim(rest.Slice(word.Length, rest.Length - word.Length));
        return word;
    }

    // "host tag[pid]: text". Some senders leave out the host or the tag, and some add a facility
    // before the tag.
    private static (TextRange Program, TextRange Message) ReadHeader(TextRange rest, Fields fields)
    {
        var afterHost = rest;
        for (var words = 0; words < 3; words++)
        {
            var bytes = fields[rest];
            if (
                bytes is [] or [(byte)'{' or (byte)'[' or (byte)'@', ..]
                || bytes.StartsWith("CEF:"u8)
                || bytes.StartsWith("LEEF:"u8)
                || bytes.StartsWith("fail2ban."u8)
            )
            {
                return (default, rest);
            }

            var word = TakeWord(ref rest, fields);
            if (fields[word] is [.., (byte)':' or (byte)']'])
            {
                return (word.Slice(0, fields[word].IndexOfAny("[:]"u8)), rest);
            }

            if (words == 0)
            {
                fields.Add("host"u8, word);
                afterHost = rest;
            }
        }

        return (default, afterHost);
    }

    // "host app pid msgid [data][data] text".
    private static (TextRange Program, TextRange Message) ReadModernHeader(
        TextRange rest,
        Fields fields
    )
    {
        fields.Add("host"u8, TakeWord(ref rest, fields));
        var program = TakeWord(ref rest, fields);
        TakeWord(ref rest, fields);
        fields.Add("msgid"u8, TakeWord(ref rest, fields));
        var bytes = fields[rest];
        var at = bytes is [(byte)'-', ..] ? 1 : 0;
        for (
            var (inside, quoted) = (false, false);
            at < bytes.Length && (inside || bytes[at] == '[');
            at++
        )
        {
            quoted ^= bytes[at] == '"';
            inside = quoted || bytes[at] != ']';
            at += bytes[at] == '\\' && at + 1 < bytes.Length ? 1 : 0;
        }

        return (program, fields.Trim(rest.Slice(at, rest.Length - at)));
    }
}
