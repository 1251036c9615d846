using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using CyberInvest.Cli.Shell;

namespace CyberInvest.Tests.Support;

/// <summary>
/// `cyberinvest` left running, in memory or as a real process, with what it has written so far.
/// </summary>
internal sealed class BackgroundTool : IDisposable
{
    private readonly Capture _output = new();
    private readonly Capture _error = new();
    private readonly Terminal? _terminal;
    private readonly Process? _process;
    private readonly Task<int> _exit;

    private BackgroundTool(string[] args, TimeProvider clock)
    {
        _terminal = new Terminal(
            Stream.Null,
            _output,
            TextWriter.Synchronized(new StreamWriter(_error) { AutoFlush = true }),
            clock
        );
        _exit = Task.Factory.StartNew(
            () => CommandLine.Run(args, _terminal),
            TaskCreationOptions.LongRunning
        );
    }

    private BackgroundTool(Process process)
    {
        _process = process;
        var errors = Task.Factory.StartNew(
            () => process.StandardError.BaseStream.CopyTo(_error),
            TaskCreationOptions.LongRunning
        );
        _exit = Task.Factory.StartNew(
            () =>
            {
                process.StandardOutput.BaseStream.CopyTo(_output);
                errors.Wait();
                process.WaitForExit();
                return process.ExitCode;
            },
            TaskCreationOptions.LongRunning
        );
    }

    /// <summary>Whole lines only: a killed process may leave half of one.</summary>
    public ToolResult SoFar =>
        new(_exit.IsCompleted ? _exit.Result : -1, _output.Lines, _error.Lines);

    public static BackgroundTool InMemory(string[] args, TimeProvider? clock = null) =>
        new(args, clock ?? TimeProvider.System);

    public static BackgroundTool AsProcess(string[] args) => Other("dotnet", [Tool.Dll, .. args]);

    public static BackgroundTool Other(string program, string[] args) =>
        Start(new ProcessStartInfo(program, args));

    public static BackgroundTool Start(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        return new BackgroundTool(Process.Start(start)!);
    }

    public void Await(
        Func<ToolResult, bool> condition,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        Wait.Until(() => _exit.IsCompleted || condition(SoFar), () => _error.Lines, what);
        Assert.True(condition(SoFar), $"ended before {what}: {_error.Lines}");
    }

    public void AwaitLog(string text, int times = 1) =>
        Await(seen => (seen.Output + seen.Error).AsSpan().Count(text) >= times, text);

    public void AwaitAttacks(int count) =>
        Await(
            seen => seen.Output.AsSpan().Count("\"cause\":\"attack\"") >= count,
            $"{count} attacks"
        );

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {_process!.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Asks it to stop, as SIGTERM does.</summary>
    public ToolResult Stop()
    {
        if (_terminal is null)
        {
            Signal("TERM");
        }
        else
        {
            _terminal.Stop.Cancel();
        }

        return Ended();
    }

    public ToolResult Kill()
    {
        _process!.Kill();
        return Ended();
    }

    public ToolResult Ended()
    {
        Assert.True(_exit.Wait(Wait.Limit), $"still running: {_error.Lines}");
        return SoFar;
    }

    public void Dispose()
    {
        _terminal?.Stop.Cancel();
        _process?.Kill();
        _exit.Wait(Wait.Limit);
        _terminal?.Dispose();
        _process?.Dispose();
        _output.Dispose();
        _error.Dispose();
    }

    private sealed class Capture : MemoryStream
    {
        private readonly Lock _lock = new();

        public string Lines
        {
            get
            {
                lock (_lock)
                {
                    var bytes = GetBuffer().AsSpan(0, (int)Length);
                    var endOfLastLine = bytes.LastIndexOf((byte)'\n') + 1;
                    return Encoding.UTF8.GetString(bytes[..endOfLastLine]);
                }
            }
        }

        // In a derived class, MemoryStream's other ways of writing come through here.
        public override void Write(byte[] buffer, int offset, int count)
        {
            lock (_lock)
            {
                base.Write(buffer, offset, count);
            }
        }
    }
}
