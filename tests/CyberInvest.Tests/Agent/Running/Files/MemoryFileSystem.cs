using CyberInvest.Agent;

namespace CyberInvest.Tests.Agent.Running.Files;

/// <summary>
/// One folder in memory, which lets a test act before each operation of its reader.
/// </summary>
internal sealed class MemoryFileSystem : ILogFileSystem
{
    public Dictionary<string, MemoryFile> Files { get; } = [];

    public Action BeforeOperation { get; set; } = () => { };

    public int OpenHandles { get; private set; }

    public void Move(string from, string to)
    {
        if (Files.Remove(from, out var file))
        {
            Files[to] = file;
        }
    }

    public List<FolderEntry> List(string folder, Func<string, bool> isWanted)
    {
        BeforeOperation();
        return
        [
            .. Files
                .Where(file => isWanted(file.Key))
                .Select(file => new FolderEntry(file.Key, file.Value.State)),
        ];
    }

    public Stream? Open(string path)
    {
        BeforeOperation();
        if (!Files.TryGetValue(Path.GetFileName(path), out var file))
        {
            return null;
        }

        OpenHandles++;
        return new Handle(this, file);
    }

    public FileState StateOf(Stream file)
    {
        BeforeOperation();
        return ((Handle)file).File.State;
    }

    private sealed class Handle(MemoryFileSystem owner, MemoryFile file) : Stream
    {
        private bool _isClosed;

        public MemoryFile File => file;

        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => file.Bytes.Length;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            owner.BeforeOperation();
            var rest = file.Bytes.AsSpan((int)Math.Min(Position, Length));
            var read = Math.Min(count, rest.Length);
            rest[..read].CopyTo(buffer.AsSpan(offset));
            Position += read;
            return read;
        }

        public override void Flush() => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) =>
            throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) =>
            throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (!_isClosed)
            {
                _isClosed = true;
                owner.OpenHandles--;
            }

            base.Dispose(disposing);
        }
    }
}

internal sealed class MemoryFile
{
    public byte[] Bytes { get; set; } = [];

    public DateTime LastWrite { get; set; }

    public FileState State => new(Bytes.Length, LastWrite);
}
