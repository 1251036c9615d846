namespace CyberInvest.Agent;

/// <summary>
/// Keeps a follower's position, and passes on each line once, however often the follower goes back
/// to the mark.
/// </summary>
internal sealed class LogCursor(LogPosition start, ILogListener listener)
{
    private long _repeats = start.Repeats;
    private bool _rereadsMarkedLine = start.RereadsMarkedLine;

    // What lies between the mark and the first new line, after going back.
    private bool _isBeforeMarkedLine;
    private long _repeatsToSkip;

    // Emptied at the first line that differs from it.
    private byte[] _previousHead = [];

    public LogMark? Mark { get; private set; } = start.Mark;

    /// <summary>
    /// The file that holds the marked line, perhaps closed by now. Null until that file has been
    /// seen.
    /// </summary>
    public LogFile? MarkedFile { get; private set; }

    /// <summary>
    /// The next lines come from the start of a file, which follows one with this head.
    /// </summary>
    public void EnterFile(byte[] previousHead) => _previousHead = previousHead;

    /// <summary>
    /// The next lines come from the mark on. If it marks a line, that is in this file.
    /// </summary>
    public void GoBackToMark(LogFile? holder)
    {
        MarkedFile = holder;
        _isBeforeMarkedLine = holder is not null;
        _repeatsToSkip = _repeats;
        _previousHead = [];
    }

    public void MoveTo(LogMark endOfFile)
    {
        Mark = endOfFile;
        _repeats = 0;
        _rereadsMarkedLine = false;
        GoBackToMark(holder: null);
        listener.OnMoved(endOfFile);
    }

    public void Pass(LogLine line, LogFile file)
    {
        if (line.Text.AsSpan().Trim(" \t"u8).IsEmpty || SkipsMarkedLine(line))
        {
            return;
        }

        if (!IsRepeat(line))
        {
            Mark = LogMark.Of(line);
            MarkedFile = file;
            _repeats = 0;
            _repeatsToSkip = 0;
            _previousHead = [];
        }
        else if (_repeatsToSkip > 0)
        {
            _repeatsToSkip--;
            return;
        }
        else
        {
            _repeats++;
        }

        _rereadsMarkedLine = false;
        listener.OnLine(line, new LogPosition(Mark, _repeats));
    }

    private bool SkipsMarkedLine(LogLine line)
    {
        if (!_isBeforeMarkedLine)
        {
            return false;
        }

        _isBeforeMarkedLine = false;
        if (line.Text.Length != Mark?.Length)
        {
            listener.OnGap(
                LogGap.Possible(
                    $"line {line.Place.Line} was read before all of it had been written"
                )
            );
        }

        return !_rereadsMarkedLine;
    }

    private bool IsRepeat(LogLine line) =>
        line.Place.Start < _previousHead.Length
        && _previousHead.AsSpan((int)line.Place.Start).StartsWith(line.Text);
}
