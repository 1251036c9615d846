using System.Text;
using CyberInvest.Agent;

namespace CyberInvest.Tests.Agent.Running.Files;

/// <summary>
/// Keeps what a follower reports, each with the position that a checkpoint would then store.
/// </summary>
internal sealed class RecordingListener : ILogListener
{
    public List<FollowEvent> Events { get; } = [];

    public LogPosition? Position => Events.Count > 0 ? Events[^1].Position : null;

    public IEnumerable<string> Lines => Events.Select(seen => seen.Line).OfType<string>();

    public IEnumerable<LogGap> Gaps => Events.Select(seen => seen.Gap).OfType<LogGap>();

    public void OnLine(LogLine line, LogPosition after) =>
        Events.Add(new FollowEvent(after, Line: Encoding.UTF8.GetString(line.Text)));

    public void OnGap(LogGap gap) => Events.Add(new FollowEvent(Position, Gap: gap));

    public void OnMoved(LogMark mark) => Events.Add(new FollowEvent(new LogPosition(mark)));

    public void ReadToEnd(LogFollower follower)
    {
        const int MostReads = 1000;
        for (var reads = 0; follower.Read() is FollowState.Reading or FollowState.Waiting; reads++)
        {
            Assert.True(reads < MostReads, $"no end after {Events.Count} events");
        }
    }
}

internal sealed record FollowEvent(LogPosition? Position, string? Line = null, LogGap? Gap = null);
