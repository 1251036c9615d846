using CyberInvest.Cli.Shell;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace CyberInvest.Cli.Monitoring;

/// <summary>
/// The agent's log as JSON lines, in a new file each day and whenever one is full. A full disk
/// costs lines, and stops nothing.
/// </summary>
internal sealed class LogFile : ILogEventSink, ILoggingFailureListener
{
    public const int FilesKept = 20;

    private readonly Terminal _terminal;
    private readonly string _path;
    private int _failures;

    public LogFile(string path, Terminal terminal, long bytesPerFile = 50_000_000)
    {
        _path = path;
        _terminal = terminal;
        RequireWritable(path);
        Logger = new LoggerConfiguration()
            .WriteTo.Fallible(
                to =>
                    to.File(
                        new RenderedCompactJsonFormatter(),
                        path,
                        rollingInterval: RollingInterval.Day,
                        fileSizeLimitBytes: bytesPerFile,
                        rollOnFileSizeLimit: true,
                        retainedFileCountLimit: FilesKept
                    ),
                this
            )
            .CreateLogger();
    }

    public Logger Logger { get; }

    public void Emit(LogEvent logEvent) => Logger.Write(logEvent);

    /// <summary>Not Dispose, which a logger that writes to this sink would call too soon.</summary>
    public void Close()
    {
        try
        {
            Logger.Dispose();
        }
        catch (IOException fault)
        {
            OnLoggingFailed(this, LoggingFailureKind.Final, fault.Message, null, fault);
        }
    }

    public void OnLoggingFailed(
        object sender,
        LoggingFailureKind kind,
        string message,
        IReadOnlyCollection<LogEvent>? events,
        Exception? exception
    )
    {
        if (Interlocked.Increment(ref _failures) == 1)
        {
            _terminal.Warn(
                $"Cannot write the log at {_path}, so lines are missing from it: {exception?.Message ?? message}"
            );
        }
    }

    // Serilog opens its file at the first line, and would then fail without stopping anything.
    private static void RequireWritable(string path)
    {
        if (Path.GetFileName(path.Trim()).Length == 0 || Directory.Exists(path))
        {
            throw new InvalidDataException(
                $"--log-file must name a file, such as logs/agent.jsonl, not '{path}'."
            );
        }

        try
        {
            // No folder is made yet: a check run by root would leave one that the service could not
            // write to.
            var folder = Path.GetFullPath(path);
            do
            {
                folder = Path.GetDirectoryName(folder);
            } while (folder is not null && !Path.Exists(folder));

            File.Create(
                    Path.Combine(folder ?? path, Path.GetRandomFileName()),
                    1,
                    FileOptions.DeleteOnClose
                )
                .Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InvalidDataException(
                $"Cannot write logs at {path}: {fault.Message} Give --log-file a place that this user may write to."
            );
        }
    }
}
