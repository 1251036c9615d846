using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Takes a file from how it was saved (gzip, a workbook, UTF-16) to UTF-8, going by its first bytes
/// and never by its name.
/// </summary>
internal static class FileDecoder
{
    private static readonly (byte[] Magic, string Advice)[] Unreadable =
    [
        ([0x28, 0xB5, 0x2F, 0xFD], "compressed with zstd; unpack it with zstdcat"),
        ([0xFD, .. "7zXZ"u8], "compressed with xz; unpack it with xzcat"),
        ([.. "BZh9"u8], "compressed with bzip2; unpack it with bzcat"),
        ([.. "7z"u8, 0xBC, 0xAF], "a 7-Zip archive; unpack it"),
        ([.. "ElfFile"u8], "a Windows event log; export it as CSV"),
        ([.. "LPKSHHRH"u8], "a systemd journal; use journalctl -o json"),
        ([.. "%PDF-"u8], "a PDF; export the records as CSV or JSON"),
        ([.. "<?xml"u8], "XML; export the records as CSV or JSON"),
        ([.. "PAR1"u8], "Parquet; export the records as CSV or JSON"),
    ];

    /// <summary>Whether the bytes can be read as they are.</summary>
    public static bool IsPlain(ReadOnlySpan<byte> head) =>
        head is [(byte)'{', not 0, ..]
        || (!IsGzip(head) && !Workbook.Recognises(head) && WideEncoding(head) is null);

    public static void Read(Stream file, DocumentReader documents, bool isMessage)
    {
        var stream = new PeekedStream(file);
        for (var (packed, layers) = (stream, 0); IsGzip(stream.Head); layers++)
        {
            long Limit() =>
                Limits.MessageBytes + (isMessage ? 0 : Limits.Compression * packed.Position);
            stream =
                layers < 3
                    ? new(new GunzipStream(stream, Limit))
                    : throw new InvalidDataException(
                        "this is gzip inside gzip, more than three times over; unpack it first"
                    );
        }

        if (Array.Find(Unreadable, kind => stream.Head.StartsWith(kind.Magic)).Advice is { } advice)
        {
            throw new InvalidDataException($"this is {advice}");
        }

        if (Workbook.Recognises(stream.Head))
        {
            Workbook.Read(stream, documents, isMessage);
            return;
        }

        var text = WideEncoding(stream.Head) is { } wide
            ? Encoding.CreateTranscodingStream(stream, wide, Encoding.UTF8)
            : stream;
        documents.Read(new(text) { IsMessage = isMessage });
    }

    private static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    private static Encoding? WideEncoding(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
}
