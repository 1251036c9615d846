using System.IO.Hashing;

namespace CyberInvest.Agent;

/// <summary>Where to go on reading a log.</summary>
/// <param name="Mark">
/// Null for a reader that ran before but stored no mark, as release 1.0 did on an empty log.
/// </param>
/// <param name="Repeats">
/// How many lines were read after the mark. Opening lines that the file before has too, such as a
/// CSV header, cannot tell files apart. So they are counted, and the mark stays where it was.
/// </param>
/// <param name="RereadsMarkedLine">
/// Whether the marked line is wanted again, because only a part of it was used.
/// </param>
internal readonly record struct LogPosition(
    LogMark? Mark,
    long Repeats = 0,
    bool RereadsMarkedLine = false
);

/// <summary>
/// A point in a log that can be found again by content, whatever the files are called by then.
/// Checkpoints store it. It has two forms:
/// <list type="bullet">
/// <item>A line: its place, and the length and hash of its text.</item>
/// <item>
/// The end of a rotated file, for when no line has been read after it. The line number is 0, the
/// start is the file's last write in UTC ticks, and the length and hash are those of the file's
/// first bytes. A length of 0 means that no rotated file had any content.
/// </item>
/// </list>
/// </summary>
internal readonly record struct LogMark(FilePlace Place, int Length, ulong Hash)
{
    public bool IsLine => Place.Line > 0;

    /// <summary>For the end of a file, when that file was last written.</summary>
    public DateTime LastWrite => new(Place.Start, DateTimeKind.Utc);

    public static LogMark Of(LogLine line) =>
        new(line.Place, line.Text.Length, XxHash3.HashToUInt64(line.Text));

    public static LogMark EndOfFile(ReadOnlySpan<byte> head, DateTime lastWrite) =>
        new(
            new FilePlace(Line: 0, Start: lastWrite.Ticks),
            head.Length,
            XxHash3.HashToUInt64(head)
        );

    /// <summary>Whether these bytes begin with the marked ones.</summary>
    public bool Begins(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= Length && XxHash3.HashToUInt64(bytes[..Length]) == Hash;
}
