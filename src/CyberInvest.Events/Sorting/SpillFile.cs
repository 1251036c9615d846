using System.Runtime.InteropServices;

namespace CyberInvest.Events;

/// <summary>Yields records one at a time. Each is valid until the next call.</summary>
internal interface IRecordCursor
{
    ReadOnlySpan<byte> Current { get; }

    bool MoveNext();
}

/// <summary>
/// Short records, appended and read back. They stay in memory until there are enough to need a
/// temporary file.
/// </summary>
internal sealed class SpillFile : IDisposable
{
    private const int BufferBytes = 1 << 20;
    private const int CursorBytes = 1 << 15;

    private byte[] _buffer = [];
    private int _buffered;
    private long _written;
    private FileStream? _file;

    public long Length => _written + _buffered;

    /// <summary>Room for one record, to be filled before the next call.</summary>
    public Span<byte> Add(int length)
    {
        if (_buffered + sizeof(int) + length > _buffer.Length)
        {
            Flush();
        }

        MemoryMarshal.Write(_buffer.AsSpan(_buffered), length);
        _buffered += sizeof(int) + length;
        return _buffer.AsSpan(_buffered - length, length);
    }

    public IRecordCursor Read(long start, long end) => new Cursor(this, start, end);

    public void Dispose() => _file?.Dispose();

    private void Flush()
    {
        if (_buffer.Length == 0)
        {
            _buffer = GC.AllocateUninitializedArray<byte>(BufferBytes);
            return;
        }

        try
        {
            _file ??= Create();
            RandomAccess.Write(_file.SafeFileHandle, _buffer.AsSpan(0, _buffered), _written);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Sorting a long log needs room in {Path.GetTempPath()}: {fault.Message} Set TMPDIR to another folder."
            );
        }

        _written = Length;
        _buffered = 0;
    }

    // The file is readable by its owner only. Outside Windows its name goes at once, so that not
    // even a crash leaves it behind.
    private static FileStream Create()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            0,
            options
        );
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return file;
    }

    private void CopyTo(long position, Span<byte> into)
    {
        while (position < _written && !into.IsEmpty)
        {
            var read = RandomAccess.Read(_file!.SafeFileHandle, into, position);
            position +=
                read > 0
                    ? read
                    : throw new IOException(
                        "A temporary file was cut short while the log was being sorted."
                    );
            into = into[read..];
        }

        _buffer.AsSpan((int)Math.Max(position - _written, 0), into.Length).CopyTo(into);
    }

    private sealed class Cursor(SpillFile file, long position, long end) : IRecordCursor
    {
        private readonly byte[] _bytes = new byte[Math.Min(CursorBytes, end - position)];
        private int _next;
        private int _held;
        private int _length;

        public ReadOnlySpan<byte> Current => _bytes.AsSpan(_next - _length, _length);

        public bool MoveNext()
        {
            if (
                _held - _next < sizeof(int)
                || _held - _next < sizeof(int) + MemoryMarshal.Read<int>(_bytes.AsSpan(_next))
            )
            {
                position += _next;
                _next = 0;
                _held = (int)Math.Min(_bytes.Length, end - position);
                if (_held == 0)
                {
                    return false;
                }

                file.CopyTo(position, _bytes.AsSpan(0, _held));
            }

            _length = MemoryMarshal.Read<int>(_bytes.AsSpan(_next));
            _next += sizeof(int) + _length;
            return true;
        }
    }
}
