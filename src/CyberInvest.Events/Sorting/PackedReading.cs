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

    public static int Size(Finding finding) =>
        Unsafe.SizeOf<PackedReading>()
        + finding.Entity.Length
        + finding.Source.Length
        + finding.Signature.Length
        + finding.Id.Length;

    public static void Pack(Finding finding, int file, long ticks, Span<byte> room)
    {
        MemoryMarshal.Write(
            room,
            new PackedReading(
                ticks,
                finding.Line,
                finding.Amount,
                finding.Count,
                file,
                (ushort)finding.Entity.Length,
                (ushort)finding.Source.Length,
                (ushort)finding.Signature.Length,
                (byte)finding.Kind,
                (byte)finding.Severity
            )
        );
        room = room[Unsafe.SizeOf<PackedReading>()..];
        foreach (
            var text in (ReadOnlySpan<Text>)
                [finding.Entity, finding.Source, finding.Signature, finding.Id]
        )
        {
            finding.Fields[text].CopyTo(room);
            room = room[text.Length..];
        }
    }

    public static Reading Unpack(ReadOnlySpan<byte> packed, TextPool pool, List<FileAccount> files)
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
