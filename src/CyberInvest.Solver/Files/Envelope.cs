using System.Buffers;
using System.IO.Hashing;
using MessagePack;

namespace CyberInvest.Solver;

/// <summary>What a stored file holds, once its frame has been checked.</summary>
internal readonly record struct VersionedBody(int Version, ReadOnlySequence<byte> Body);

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
    private const int Parts = 4;

    // Ample for the frame, so that the buffer never has to grow.
    private const int FrameBytes = 64;

    public byte[] Wrap(int version, ReadOnlySpan<byte> body)
    {
        var buffer = new ArrayBufferWriter<byte>(body.Length + FrameBytes);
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
    public VersionedBody Unwrap(ReadOnlyMemory<byte> file, string name)
    {
        var opening = Opening();
        if (file.Length < opening.Length && opening.AsSpan().StartsWith(file.Span))
        {
            throw Cut(name);
        }

        if (!file.Span.StartsWith(opening))
        {
            throw new InvalidDataException($"{name}: this is not a {Kind}. {Remedy}");
        }

        try
        {
            return ReadAfterMagic(file[opening.Length..], name);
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

    /// <summary>Whether a file begins as this kind does.</summary>
    public bool Opens(Stream file)
    {
        var opening = Opening();
        var start = new byte[opening.Length];
        var length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.AsSpan(0, length).SequenceEqual(opening);
    }

    public InvalidDataException Damaged(string name) =>
        new($"{name}: this {Kind} is damaged: it fails its checksum or its checks. {Remedy}");

    private VersionedBody ReadAfterMagic(ReadOnlyMemory<byte> rest, string name)
    {
        var reader = new MessagePackReader(rest);
        var version = reader.ReadInt32();
        if (version > NewestVersion)
        {
            throw new InvalidDataException(
                $"{name}: this {Kind} has format version {version}, "
                    + $"newer than the {NewestVersion} this program reads. Upgrade cyberinvest."
            );
        }

        var checksum = reader.ReadUInt64();
        var body = reader.ReadBytes() ?? throw Damaged(name);
        if (version <= 0 || !reader.End || XxHash3.HashToUInt64(body.FirstSpan) != checksum)
        {
            throw Damaged(name);
        }

        return new VersionedBody(version, body);
    }

    private InvalidDataException Cut(string name) =>
        new($"{name}: this {Kind} is cut short (truncated). {Remedy}");

    private byte[] Opening()
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(Parts);
        writer.Write(Magic);
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }
}
