using System.Runtime.InteropServices;

namespace CyberInvest.Cli.Shell;

/// <summary>
/// Standard output, which throws once its reader has gone. The console's own stream silently drops
/// writes to a closed pipe, so the agent would checkpoint outputs that nobody got.
/// </summary>
internal sealed class StandardOutput : Stream
{
    private const int OutputDescriptor = 1;

    // POLLERR and POLLHUP, which poll reports without being asked.
    private const short PollError = 0x8;
    private const short PollHangUp = 0x10;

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
        if (!buffer.IsEmpty && OperatingSystem.IsLinux() && ReaderHasGone())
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

    private static bool ReaderHasGone()
    {
        var request = new PollRequest(OutputDescriptor, Wanted: 0, Found: 0);
        var ready = Poll(ref request, count: 1, milliseconds: 0);
        return ready > 0 && (request.Found & (PollError | PollHangUp)) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct PollRequest(int Descriptor, short Wanted, short Found);
}
