using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CyberInvest.Events;

/// <summary>
/// An attack or spend as bytes, for sorting without making strings: this header, then its four
/// texts.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct PackedReading(
    long Ticks,
    long Line,
    double Amount,
    int Count,
    int File,
    ushort Entity,
    ushort Source,
    ushort Signature,
    byte Kind,
    byte Severity
)
{
    public static PackedReading Of(ReadOnlySpan<byte> packed) =>
        MemoryMarshal.Read<PackedReading>(packed);

    public static int Size(ParsedRecord record) =>
        Unsafe.SizeOf<PackedReading>()
        + record.Entity.Length
        + record.Source.Length
        + record.Signature.Length
        + record.Id.Length;

    public static void Pack(ParsedRecord record, int file, long ticks, Span<byte> room)
    {
        MemoryMarshal.Write(
            room,
            new PackedReading(
                ticks,
                record.Line,
                record.Amount,
                record.Count,
                file,
                (ushort)record.Entity.Length,
                (ushort)record.Source.Length,
                (ushort)record.Signature.Length,
                (byte)record.Kind,
                (byte)record.Severity
            )
        );
        room = room[Unsafe.SizeOf<PackedReading>()..];
        foreach (
            var text in (ReadOnlySpan<TextRange>)
                [record.Entity, record.Source, record.Signature, record.Id]
        )
        {
            record.Fields[text].CopyTo(room);
            room = room[text.Length..];
        }
    }

    public static Reading Unpack(ReadOnlySpan<byte> packed, TextPool pool, List<FileSummary> files)
    {
        var header = Of(packed);
        var texts = packed[Unsafe.SizeOf<PackedReading>()..];
        var id = texts[(header.Entity + header.Source + header.Signature)..];
        var attack = new Attack(
            new(header.Ticks, TimeSpan.Zero),
            pool.Get(texts[..header.Entity]) ?? Attack.DefaultEntity
        )
        {
            Source = pool.Get(texts.Slice(header.Entity, header.Source)),
            Signature = pool.Get(texts.Slice(header.Entity + header.Source, header.Signature)),
            Severity = (Severity)header.Severity,
            Id = id.IsEmpty ? null : TextPool.Decode(id),
        };
        return new((ReadingKind)header.Kind, attack)
        {
            Count = header.Count,
            Amount = header.Amount,
            Origin = files[header.File].Name,
            Position = header.Line,
        };
    }
}
