namespace CyberInvest.Agent;

/// <summary>
/// Somewhere outputs must reach before a checkpoint may cover them. A sink that cannot go on
/// throws, which stops the agent.
/// </summary>
internal interface IOutputSink
{
    string Name { get; }

    /// <summary>
    /// False while the sink is full. The agent then waits, and offers the output again.
    /// </summary>
    bool TryWrite(in AgentOutput output);

    /// <inheritdoc cref="TryWrite"/>
    bool TryReject(in Rejection rejection);

    /// <summary>No more outputs follow at once, so none should be held back.</summary>
    void EndBatch();

    /// <summary>
    /// Whether all that was written has been acknowledged, waiting up to this long.
    /// </summary>
    bool TryFlush(TimeSpan wait);
}
