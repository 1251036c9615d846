using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CyberInvest.Events;

/// <summary>
/// An attack or spend as bytes, for sorting without making strings: this header, then its entity,
/// source, signature, details and id.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct PackedReading(
    long Ticks,
    long Line,
    double Amount,
    int Count,
    int FileIndex,
    ushort EntityLength,
    ushort SourceLength,
    ushort SignatureLength,
    ushort DetailsLength,
    ushort Threat,
    ushort Control,
    byte Kind,
    byte Severity
)
{
    private static int HeaderBytes => Unsafe.SizeOf<PackedReading>();

    public static PackedReading HeaderOf(ReadOnlySpan<byte> packed) =>
        MemoryMarshal.Read<PackedReading>(packed);

    public static int Size(ParsedRecord record) =>
        HeaderBytes
        + record.Entity.Length
        + record.Source.Length
        + record.Signature.Length
        + record.Details.Length
        + record.Id.Length;

    public static void Pack(ParsedRecord record, int fileIndex, long ticks, Span<byte> destination)
    {
        var header = new PackedReading(
            ticks,
            record.Line,
            record.Amount,
            record.Count,
            fileIndex,
            (ushort)record.Entity.Length,
            (ushort)record.Source.Length,
            (ushort)record.Signature.Length,
            (ushort)record.Details.Length,
            (ushort)record.Threat,
            (ushort)record.Control,
            (byte)record.Kind,
            (byte)record.Severity
        );
        MemoryMarshal.Write(destination, header);
        destination = destination[HeaderBytes..];

        ReadOnlySpan<TextRange> texts =
        [
            record.Entity,
            record.Source,
            record.Signature,
            record.Details,
            record.Id,
        ];
        foreach (var text in texts)
        {
            record.Fields[text].CopyTo(destination);
            destination = destination[text.Length..];
        }
    }

    public static Reading Unpack(ReadOnlySpan<byte> packed, TextPool pool, List<FileSummary> files)
    {
        var header = HeaderOf(packed);
        var sourceStart = HeaderBytes + header.EntityLength;
        var signatureStart = sourceStart + header.SourceLength;
        var detailsStart = signatureStart + header.SignatureLength;
        var idStart = detailsStart + header.DetailsLength;

        var time = new DateTimeOffset(header.Ticks, TimeSpan.Zero);
        var entity = pool.Get(packed[HeaderBytes..sourceStart]) ?? Attack.DefaultEntity;
        var id = packed[idStart..];
        var attack = new Attack(time, entity)
        {
            Source = pool.Get(packed[sourceStart..signatureStart]),
            Signature = pool.Get(packed[signatureStart..detailsStart]),
            Severity = (Severity)header.Severity,
            Id = id.IsEmpty ? null : TextPool.Decode(id),
        };
        return new Reading((ReadingKind)header.Kind, attack)
        {
            Count = header.Count,
            Amount = header.Amount,
            Threat = header.Threat,
            Control = header.Control,
            Details = new AttackDetails(pool.Get(packed[detailsStart..idStart])),
            Origin = files[header.FileIndex].Name,
            Position = header.Line,
        };
    }
}
