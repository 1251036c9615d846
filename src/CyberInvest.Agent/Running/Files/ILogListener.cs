namespace CyberInvest.Agent;

/// <summary>Takes what a <see cref="LogFollower"/> finds, in order.</summary>
internal interface ILogListener
{
    /// <summary>
    /// A line that is not blank, and the position from which a new follower would go on after it.
    /// </summary>
    void OnLine(LogLine line, LogPosition after);

    /// <summary>
    /// Lines are or may be missing here. The listener may throw, after which the follower must not
    /// be used.
    /// </summary>
    void OnGap(LogGap gap);

    /// <summary>
    /// The position has moved without a line, and should be stored. It never follows a line within
    /// one read.
    /// </summary>
    void OnMoved(LogMark mark);
}

/// <summary>A line without its line end.</summary>
internal readonly record struct LogLine(byte[] Text, FilePlace Place);

/// <summary>A break in a log.</summary>
/// <param name="Description">What was found, with no full stop.</param>
/// <param name="IsCertain">
/// Whether part of the log is known to be out of reach. Otherwise the follower only cannot rule
/// that out.
/// </param>
internal sealed record LogGap(string Description, bool IsCertain)
{
    public static LogGap Certain(string description) => new(description, IsCertain: true);

    public static LogGap Possible(string description) => new(description, IsCertain: false);
}
