using System.Runtime.InteropServices;

namespace CyberInvest.Events;

/// <summary>
/// Short records, appended and read back. They stay in memory until there are enough to need a
/// temporary file.
/// </summary>
internal sealed class SpillFile : IDisposable
{
    private const int BufferBytes = Limits.Mebibyte;

    // Small, because a merge has a cursor for every run, yet several times the longest record.
    private const int CursorBytes = 32 * 1024;

    // Each record follows its length.
    private const int PrefixBytes = sizeof(int);

    private byte[] _buffer = [];
    private int _buffered;
    private long _written;
    private FileStream? _file;

    public long Length => _written + _buffered;

    /// <summary>Space for one record, to be filled before the next call.</summary>
    public Span<byte> Add(int length)
    {
        if (_buffer.Length == 0)
        {
            _buffer = GC.AllocateUninitializedArray<byte>(BufferBytes);
        }
        else if (_buffered + PrefixBytes + length > _buffer.Length)
        {
            Flush();
        }

        MemoryMarshal.Write(_buffer.AsSpan(_buffered), length);
        var start = _buffered + PrefixBytes;
        _buffered = start + length;
        return _buffer.AsSpan(start, length);
    }

    public IRecordCursor Read(long start, long end) => new Cursor(this, start, end);

    public void Dispose() => _file?.Dispose();

    // The file is readable by its owner only. Outside Windows its name goes at once, so that not
    // even a crash leaves it behind.
    private static FileStream CreateFile()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            bufferSize: 0,
            options
        );
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return file;
    }

    private void Flush()
    {
        try
        {
            _file ??= CreateFile();
            RandomAccess.Write(_file.SafeFileHandle, _buffer.AsSpan(0, _buffered), _written);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Sorting a long log needs room in {Path.GetTempPath()}: {fault.Message} "
                    + "Set TMPDIR to another folder."
            );
        }

        _written = Length;
        _buffered = 0;
    }

    // Reads from the file, and then from what is still in the buffer.
    private void CopyTo(long position, Span<byte> destination)
    {
        while (position < _written && !destination.IsEmpty)
        {
            var read = RandomAccess.Read(_file!.SafeFileHandle, destination, position);
            if (read == 0)
            {
                throw new IOException(
                    "A temporary file was cut short while the log was being sorted."
                );
            }

            position += read;
            destination = destination[read..];
        }

        var bufferStart = (int)Math.Max(position - _written, 0);
        _buffer.AsSpan(bufferStart, destination.Length).CopyTo(destination);
    }

    private sealed class Cursor(SpillFile file, long position, long end) : IRecordCursor
    {
        private readonly byte[] _bytes = new byte[Math.Min(CursorBytes, end - position)];
        private int _loaded;
        private int _next;
        private int _currentLength;

        public ReadOnlySpan<byte> Current => _bytes.AsSpan(_next - _currentLength, _currentLength);

        private int NextLength => MemoryMarshal.Read<int>(_bytes.AsSpan(_next));

        public bool MoveNext()
        {
            var unread = _loaded - _next;
            var isNextLoaded = unread >= PrefixBytes && unread >= PrefixBytes + NextLength;
            if (!isNextLoaded && !TryLoad())
            {
                return false;
            }

            _currentLength = NextLength;
            _next += PrefixBytes + _currentLength;
            return true;
        }

        private bool TryLoad()
        {
            position += _next;
            _next = 0;
            _loaded = (int)Math.Min(_bytes.Length, end - position);
            if (_loaded == 0)
            {
                return false;
            }

            file.CopyTo(position, _bytes.AsSpan(0, _loaded));
            return true;
        }
    }
}
