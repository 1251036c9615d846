using System.Buffers;
using System.IO.Hashing;
using MessagePack;

namespace CyberInvest.Solver;

/// <summary>
/// The frame of a stored file: the MessagePack array [magic, format version, XXH3 checksum of the
/// body, body].
/// </summary>
/// <param name="Magic">The text that says what kind of file it is.</param>
/// <param name="NewestVersion">The newest format version that this program reads.</param>
/// <param name="Kind">What users call such a file.</param>
/// <param name="Remedy">What to do about a cut or damaged one.</param>
internal sealed record Envelope(string Magic, int NewestVersion, string Kind, string Remedy)
{
    public byte[] Wrap(int version, ReadOnlySpan<byte> body)
    {
        var buffer = new ArrayBufferWriter<byte>(body.Length + 64);
        var writer = new MessagePackWriter(buffer);
        writer.WriteRaw(Opening());
        writer.Write(version);
        writer.WriteUInt64(XxHash3.HashToUInt64(body));
        writer.Write(body);
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>
    /// Checks the frame, and returns the format version and the body. <paramref name="name"/> is
    /// for messages.
    /// </summary>
    public (int Version, ReadOnlySequence<byte> Body) Unwrap(ReadOnlyMemory<byte> file, string name)
    {
        var opening = Opening();
        if (!file.Span.StartsWith(opening))
        {
            throw opening.AsSpan().StartsWith(file.Span)
                ? Cut(name)
                : new InvalidDataException($"{name}: this is not a {Kind}. {Remedy}");
        }

        try
        {
            var reader = new MessagePackReader(file[opening.Length..]);
            var version = reader.ReadInt32();
            if (version > NewestVersion)
            {
                throw new InvalidDataException(
                    $"{name}: this {Kind} has format version {version}, newer than the {NewestVersion} this program reads. "
                        + "Upgrade cyberinvest."
                );
            }

            var checksum = reader.ReadUInt64();
            return
                reader.ReadBytes() is { } body
                && version > 0
                && reader.End
                && XxHash3.HashToUInt64(body.FirstSpan) == checksum
                ? (version, body)
                : throw Damaged(name);
        }
        catch (EndOfStreamException)
        {
            throw Cut(name);
        }
        catch (Exception fault)
            when (fault
                    is MessagePackSerializationException
                        or OverflowException
                        or ArgumentException
            )
        {
            throw Damaged(name);
        }
    }

    public bool Opens(Stream file)
    {
        var opening = Opening();
        var start = Opening();
        return file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length
            && start.SequenceEqual(opening);
    }

    public InvalidDataException Damaged(string name) =>
        new($"{name}: this {Kind} is damaged: it fails its checksum or its checks. {Remedy}");

    private InvalidDataException Cut(string name) =>
        new($"{name}: this {Kind} is cut short (truncated). {Remedy}");

    private byte[] Opening()
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(4);
        writer.Write(Magic);
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }
}
