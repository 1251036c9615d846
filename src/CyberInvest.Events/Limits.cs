namespace CyberInvest.Events;

/// <summary>Bounds that keep memory flat whatever the input. docs/inputs.md lists them.</summary>
internal static class Limits
{
    public const int Mebibyte = 1 << 20;

    public const int RecordBytes = 4 * Mebibyte;
    public const int Fields = 100_000;
    public const int Nesting = 64;
    public const int Repeats = 1_000_000;
    public const int Entities = 1_000_000;

    /// <summary>Bytes of an entity, id, source or signature.</summary>
    public const int TextBytes = 1024;

    /// <summary>Bytes that a compressed message may unpack to.</summary>
    public const int MessageBytes = 64 * Mebibyte;

    public const int MessageRecords = 250_000;

    /// <summary>Bytes of a workbook, and of its shared strings: both are held in memory.</summary>
    public const int WorkbookBytes = 256 * Mebibyte;

    /// <summary>
    /// A compressed file may unpack to this many times its size, plus <see cref="MessageBytes"/>.
    /// </summary>
    public const int Compression = 500;

    /// <summary>The same for a workbook.</summary>
    public const int WorkbookCompression = 50;

    /// <summary>How far ahead of this machine's clock a sender's may run.</summary>
    public static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(5);

    /// <summary>The most that compressed bytes may unpack to.</summary>
    public static long UnpackedBytes(long packedBytes, int compression, bool isMessage) =>
        isMessage ? MessageBytes : MessageBytes + (compression * packedBytes);
}
