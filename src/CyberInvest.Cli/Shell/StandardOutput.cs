using System.Runtime.InteropServices;

namespace CyberInvest.Cli.Shell;

/// <summary>Whatever was reading standard output has gone, as `head` does.</summary>
internal sealed class OutputClosedException()
    : IOException("Standard output was closed by its reader.");

/// <summary>
/// The console's stream drops writes to a closed pipe without a word, and the agent would
/// checkpoint outputs that nobody got.
/// </summary>
internal sealed class StandardOutput : Stream
{
    private const short ErrorOrHangUp = 0x8 | 0x10;

    private readonly Stream _console = Console.OpenStandardOutput();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var request = new PollRequest(Descriptor: 1, Wanted: 0, Found: 0);
        if (
            !buffer.IsEmpty
            && OperatingSystem.IsLinux()
            && Poll(ref request, 1, 0) > 0
            && (request.Found & ErrorOrHangUp) != 0
        )
        {
            throw new OutputClosedException();
        }

        _console.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) =>
        Write(buffer.AsSpan(offset, count));

    public override void Flush() => _console.Flush();

    public override int Read(byte[] buffer, int offset, int count) =>
        throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct PollRequest(int Descriptor, short Wanted, short Found);
}
