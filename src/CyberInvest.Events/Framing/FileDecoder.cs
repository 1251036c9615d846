using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Takes a file from how it was saved (gzip, a workbook, UTF-16) to UTF-8, going by its first bytes
/// and never by its name.
/// </summary>
internal static class FileDecoder
{
    // Rotation and transfer may each compress a log, but a file can also unpack to itself.
    private const int MaxGzipLayers = 3;

    private static readonly UnsupportedType[] UnsupportedTypes =
    [
        new([0x28, 0xB5, 0x2F, 0xFD], "compressed with zstd; unpack it with zstdcat"),
        new([0xFD, .. "7zXZ"u8], "compressed with xz; unpack it with xzcat"),
        new([.. "BZh9"u8], "compressed with bzip2; unpack it with bzcat"),
        new([.. "7z"u8, 0xBC, 0xAF], "a 7-Zip archive; unpack it"),
        new([.. "ElfFile"u8], "a Windows event log; export it as CSV"),
        new([.. "LPKSHHRH"u8], "a systemd journal; use journalctl -o json"),
        new([.. "%PDF-"u8], "a PDF; export the records as CSV or JSON"),
        new([.. "PAR1"u8], "Parquet; export the records as CSV or JSON"),
    ];

    /// <summary>Whether the bytes can be read as they are.</summary>
    public static bool IsPlain(ReadOnlySpan<byte> head)
    {
        // Most messages are JSON in UTF-8, which two bytes settle.
        if (head.Length >= 2 && head[0] == '{' && head[1] != 0)
        {
            return true;
        }

        return !IsGzip(head) && !Workbook.Recognises(head) && WideEncoding(head) is null;
    }

    public static void Read(Stream file, DocumentReader documents, bool isMessage)
    {
        var stream = Open(file, isMessage);
        if (Workbook.Recognises(stream.Head))
        {
            Workbook.ReadSheets(stream, isMessage, (csv, name) =>
                documents.ReadSheet(new ByteWindow(csv), name)
            );
            return;
        }

        documents.Read(new ByteWindow(AsUtf8(stream)) { IsMessage = isMessage });
    }

    /// <summary>Unpacks a file, and refuses the kinds that cannot be read.</summary>
    public static PeekedStream Open(Stream file, bool isMessage)
    {
        var stream = Decompress(new PeekedStream(file), isMessage);
        foreach (var type in UnsupportedTypes)
        {
            if (stream.Head.StartsWith(type.Magic))
            {
                throw new InvalidDataException($"this is {type.Advice}");
            }
        }

        return stream;
    }

    public static Stream AsUtf8(PeekedStream stream)
    {
        if (WideEncoding(stream.Head) is { } encoding)
        {
            return Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
        }

        return stream;
    }

    private static PeekedStream Decompress(PeekedStream original, bool isMessage)
    {
        var stream = original;
        for (var layers = 0; IsGzip(stream.Head); layers++)
        {
            if (layers == MaxGzipLayers)
            {
                throw new InvalidDataException(
                    "this is gzip inside gzip, more than three times over; unpack it first"
                );
            }

            stream = new PeekedStream(new GunzipStream(stream, UnpackedLimit));
        }

        return stream;

        // A file's limit grows with what has been read of it, since a pipe has no length.
        long UnpackedLimit() =>
            Limits.UnpackedBytes(original.Position, Limits.Compression, isMessage);
    }

    private static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    // By the byte-order mark, or else by the zeros between ASCII letters.
    private static Encoding? WideEncoding(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private sealed record UnsupportedType(byte[] Magic, string Advice);
}
