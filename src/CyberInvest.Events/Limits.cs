namespace CyberInvest.Events;

/// <summary>Bounds that keep memory flat whatever the input. docs/inputs.md lists them.</summary>
internal static class Limits
{
    public const int RecordBytes = 4 << 20;
    public const int Fields = 100_000;
    public const int Nesting = 64;
    public const int Repeats = 1_000_000;
    public const int Entities = 1_000_000;

    /// <summary>Bytes of an entity, id, source or signature.</summary>
    public const int TextBytes = 1024;

    /// <summary>Bytes that a compressed message may unpack to.</summary>
    public const int MessageBytes = 64 << 20;

    public const int MessageRecords = 250_000;

    /// <summary>Bytes of a workbook, and of its shared strings: both are held in memory.</summary>
    public const int WorkbookBytes = 256 << 20;

    /// <summary>
    /// A compressed file may unpack to this many times its size, plus <see cref="MessageBytes"/>.
    /// </summary>
    public const int Compression = 500;

    /// <summary>How far ahead of this machine's clock a sender's may run.</summary>
    public static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(5);
}
