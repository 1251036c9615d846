namespace CyberInvest.Agent;

/// <summary>
/// Where a running agent says what is happening to it. The text may quote users' data, and may come
/// from any thread.
/// </summary>
internal sealed record Notices(Action<string> Inform, Action<string> Warn)
{
    public static Notices Silent { get; } = new(_ => { }, _ => { });
}
