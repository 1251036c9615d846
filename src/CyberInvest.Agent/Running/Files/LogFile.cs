using System.Buffers.Binary;
using System.IO.Compression;

namespace CyberInvest.Agent;

/// <summary>
/// One open file of a log, known by its content, since it may be renamed, copied, cut or compressed
/// at any time.
/// </summary>
internal sealed class LogFile : IDisposable
{
    /// <summary>
    /// Longer than the header of any format we read, so that a file's head holds a record too.
    /// </summary>
    public const int HeadLength = 4096;

    // The size of an empty xz file. Empty files of the other formats are smaller, and none this
    // small holds a record.
    private const int LargestEmptyArchive = 32;

    private readonly ILogFileSystem _fileSystem;
    private readonly Stream _stream;

    private LogFile(ILogFileSystem fileSystem, Stream stream, string name, FileState state)
    {
        _fileSystem = fileSystem;
        _stream = stream;
        Name = name;
        State = state;
    }

    /// <summary>Its name when it was opened.</summary>
    public string Name { get; }

    /// <summary>Its state when it was last seen whole.</summary>
    public FileState State { get; private set; }

    /// <summary>Its first bytes: decompressed, unless it is unreadable.</summary>
    public byte[] Head { get; private set; } = [];

    public bool IsGzip { get; private set; }

    public bool IsReadable { get; private set; }

    public bool IsPlain => IsReadable && !IsGzip;

    public bool HasContent => IsReadable ? Head.Length > 0 : State.Length > LargestEmptyArchive;

    /// <summary>Why it could not be opened.</summary>
    public UnauthorizedAccessException? Denial { get; private init; }

    public LogMark EndMark => LogMark.EndOfFile(Head, State.LastWrite);

    /// <summary>Null if there is no such file.</summary>
    public static LogFile? Open(ILogFileSystem fileSystem, string path)
    {
        var stream = fileSystem.Open(path);
        if (stream is null)
        {
            return null;
        }

        try
        {
            var file = new LogFile(
                fileSystem,
                stream,
                Path.GetFileName(path),
                fileSystem.StateOf(stream)
            );
            file.ReadHead();
            return file;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Stands for a file that we may not open, which matters only if its lines are needed.
    /// </summary>
    public static LogFile Denied(
        ILogFileSystem fileSystem,
        FolderEntry entry,
        UnauthorizedAccessException denial
    ) => new(fileSystem, Stream.Null, entry.Name, entry.State) { Denial = denial };

    public FileState CurrentState() => _fileSystem.StateOf(_stream);

    public bool Holds(LogMark line)
    {
        if (!IsReadable)
        {
            return false;
        }

        // A snapshot confirms only the head. Read again, a header could be gone for a moment and
        // back in time for that check.
        if (line.Place.Start + line.Length <= Head.Length)
        {
            return line.Begins(Head.AsSpan((int)line.Place.Start));
        }

        return line.Begins(ReadAt(line.Place.Start, line.Length));
    }

    /// <summary>
    /// Whether all of this file is also the start of the other, as when a log has been copied and
    /// not yet truncated.
    /// </summary>
    public bool IsCopyOf(LogFile other)
    {
        if (!IsReadable || !other.IsReadable || !other.Head.AsSpan().StartsWith(Head))
        {
            return false;
        }

        if (Head.Length < HeadLength)
        {
            return true;
        }

        var length = IsGzip ? RecordedLength() : State.Length;
        var tailStart = Math.Max(0, length - HeadLength);
        return ReadAt(tailStart, HeadLength)
            .AsSpan()
            .SequenceEqual(other.ReadAt(tailStart, HeadLength));
    }

    /// <summary>
    /// Whether the file was truncated, even if it has since grown past what was read of it. If not,
    /// its head and state are renewed.
    /// </summary>
    public bool WasCut(long position, LogMark? lastLine)
    {
        if (IsGzip)
        {
            return false;
        }

        var state = CurrentState();
        var head = ReadAt(0, HeadLength);
        if (
            state.Length < position
            || !head.AsSpan().StartsWith(Head)
            || (lastLine.HasValue && !Holds(lastLine.Value))
        )
        {
            return true;
        }

        State = state;
        Head = head;
        return false;
    }

    /// <summary>
    /// Reads bytes as they are stored, in one call: a second could add bytes written after a
    /// truncation.
    /// </summary>
    public int Read(long position, Span<byte> buffer)
    {
        _stream.Position = position;
        return _stream.Read(buffer);
    }

    /// <summary>
    /// The content of a gzip file from a position on. Any other read of the file ends the use of
    /// this stream.
    /// </summary>
    public GZipStream Decompress(long position)
    {
        _stream.Position = 0;
        var content = new GZipStream(_stream, CompressionMode.Decompress, leaveOpen: true);
        var skipped = new byte[Math.Min(position, 1 << 16)];
        var left = position;
        while (left > 0)
        {
            var count = content.Read(skipped, 0, (int)Math.Min(left, skipped.Length));
            if (count == 0)
            {
                break;
            }

            left -= count;
        }

        return content;
    }

    /// <summary>A whole gzip file ends with the length of its content, modulo 2³².</summary>
    public uint RecordedLength()
    {
        Span<byte> trailer = stackalloc byte[sizeof(uint)];
        Read(Math.Max(0, State.Length - trailer.Length), trailer);
        return BinaryPrimitives.ReadUInt32LittleEndian(trailer);
    }

    public void Dispose() => _stream.Dispose();

    private void ReadHead()
    {
        IsGzip = Name.EndsWith(".gz", StringComparison.Ordinal);
        IsReadable = IsGzip || !RotatedName.IsCompressed(Name);
        Head = ReadAt(0, HeadLength);
        if (IsGzip && Head.Length == 0 && RecordedLength() != 0)
        {
            // It is damaged, or not gzip after all.
            IsGzip = false;
            IsReadable = false;
            Head = ReadAt(0, HeadLength);
        }
    }

    private byte[] ReadAt(long position, int length)
    {
        var bytes = new byte[length];
        if (!IsGzip)
        {
            return bytes[..Read(position, bytes)];
        }

        try
        {
            using var content = Decompress(position);
            return bytes[..content.ReadAtLeast(bytes, length, throwOnEndOfStream: false)];
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }
}
