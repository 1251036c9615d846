using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Joins the records that take several lines: Snort's full alerts, and the long lines that
/// containerd splits into parts. The lines may come in separate messages.
/// </summary>
internal sealed class LineJoiner(RecordParser parser, string? unfinished)
{
    // What is held after an alert's last useful line, while its packet's details pass.
    private const string InPacket = "[**]";
    private const string AlertStart = "[**] [";

    // " stdout P " or its like follows a time of up to this length.
    private const int MaxTimeLength = 35;
    private const int StreamLength = 10;
    private const int FlagOffset = 8;

    /// <summary>
    /// The lines so far, a letter for each byte, since a part may end in mid-character.
    /// </summary>
    public string? Unfinished { get; private set; } = unfinished;

    private bool IsInAlert => Unfinished?.StartsWith(InPacket, StringComparison.Ordinal) == true;

    /// <summary>False if the line is a record by itself.</summary>
    public bool TryTake(long number, ReadOnlySpan<byte> line)
    {
        // Most lines are ruled out by their first byte.
        if (Unfinished is null && !line.StartsWithAny("[12"u8))
        {
            return false;
        }

        var trimmed = line.TrimEnd(" \r"u8);
        if (trimmed.StartsWith("[**] ["u8) && trimmed.EndsWith("[**]"u8))
        {
            Finish(number);
            Unfinished = Encoding.Latin1.GetString(trimmed);
            return true;
        }

        return IsInAlert
            ? TryContinueAlert(number, trimmed)
            : TryTakePart(number, line.TrimEnd((byte)'\r'));
    }

    /// <summary>Rejects a record whose last line never came.</summary>
    public void Finish(long number)
    {
        if (Unfinished is not (null or InPacket))
        {
            parser.Reject(number, "the record before this line is cut short");
        }

        Unfinished = null;
    }

    private bool TryContinueAlert(long number, ReadOnlySpan<byte> line)
    {
        var isOpen = Unfinished!.StartsWith(AlertStart, StringComparison.Ordinal);
        var timeLength = TimeParser.ReadStart(line, out _);
        if (isOpen && timeLength > 0)
        {
            // This is the layout of a fast alert, whose protocol is left empty.
            var time = Encoding.Latin1.GetString(line[..timeLength]);
            var ends = Encoding.Latin1.GetString(line[timeLength..]);
            var alert = $"{time} {Unfinished} {{}}{ends}";
            Unfinished = InPacket;
            Parse(number, alert);
            return true;
        }

        if (isOpen && line.StartsWith((byte)'[') && Unfinished.Length < Limits.TextBytes)
        {
            Unfinished += " " + Encoding.Latin1.GetString(line);
            return true;
        }

        if (isOpen || LineShapes.IsLogLine(line))
        {
            Finish(number);
            return false;
        }

        return true;
    }

    private bool TryTakePart(long number, ReadOnlySpan<byte> line)
    {
        var timeLength = line.StartsWithDigit() ? line.WordLength() : 0;
        var rest = line[timeLength..];
        if (
            timeLength > MaxTimeLength
            || rest.Length < StreamLength - 1
            || !rest.StartsWith(" std"u8)
        )
        {
            return false;
        }

        var isPart = rest.StartsWith(" stdout P "u8) || rest.StartsWith(" stderr P "u8);
        var stream = Encoding.Latin1.GetString(rest[..FlagOffset]);
        var text = Encoding.Latin1.GetString(rest[Math.Min(StreamLength, rest.Length)..]);
        if (Unfinished is null)
        {
            Unfinished = isPart
                ? $"{Encoding.Latin1.GetString(line[..timeLength])}{stream}F {text}"
                : null;
            return isPart;
        }

        // The other stream's lines may come between the parts.
        if (!Unfinished.AsSpan(Unfinished.IndexOf(' ')).StartsWith(stream))
        {
            return false;
        }

        var joined = Unfinished + text;
        Unfinished = null;
        if (joined.Length > Limits.RecordBytes)
        {
            parser.Reject(number, DocumentReader.TooLong);
        }
        else if (isPart)
        {
            Unfinished = joined;
        }
        else
        {
            Parse(number, joined);
        }

        return true;
    }

    private void Parse(long number, string line) =>
        parser.ReadLine(number, parser.Fields.Store(Encoding.Latin1.GetBytes(line)));
}
