namespace CyberInvest.Events;

/// <summary>Cuts Windows events out of XML, whether or not it has a root element.</summary>
internal static class XmlEvents
{
    private const string OtherXml =
        "this is XML, but not Windows events; export the records as CSV or JSON";

    private static ReadOnlySpan<byte> End => "</Event>"u8;

    public static bool Starts(ReadOnlySpan<byte> text) =>
        text.StartsWith((byte)'<')
        && (
            WindowsXml.Starts(text)
            || text.StartsWith("<?xml"u8)
            || text.StartsWith("<Events"u8)
            || text.StartsWith("</Events>"u8)
        );

    /// <summary>Reads one event, or passes over one tag round the events.</summary>
    public static void Read(ByteWindow window, RecordParser parser)
    {
        if (!WindowsXml.Starts(window.Span))
        {
            SkipTag(window);
            return;
        }

        var end = window.Span.IndexOf(End);
        while (end < 0 && window.ReadMore())
        {
            end = window.Span.IndexOf(End);
        }

        // An event that was cut short must not take the next one with it.
        var length = end < 0 ? window.Length : end + End.Length;
        var next = window.Span[1..length].IndexOf("<Event "u8);
        if (next >= 0)
        {
            length = next + 1;
        }

        parser.Fields.Reset(window.Bytes);
        parser.ReadLine(window.Line, window.Unread.Slice(0, length));
        window.Advance(length);
    }

    private static void SkipTag(ByteWindow window)
    {
        var isDeclaration = window.Span.StartsWith("<?xml"u8);
        var close = window.Span.IndexOf((byte)'>');
        window.Advance(close < 0 ? window.Length : close + 1);
        if (!isDeclaration || !window.SkipBlank(spaces: true))
        {
            return;
        }

        window.ReadMoreIfUnder("<Events>"u8.Length);
        if (!Starts(window.Span))
        {
            throw new InvalidDataException(OtherXml);
        }
    }
}
