namespace CyberInvest.Agent;

/// <summary>How counting differs between a replay and a running agent.</summary>
internal sealed record CountingOptions
{
    /// <summary>Set where a message's key is its entity.</summary>
    public KeyRule? Keys { get; init; }

    /// <summary>Whether a rejected record is a fault.</summary>
    public bool Strict { get; init; }

    /// <summary>Told of each record that cannot be read, or has no usable key.</summary>
    public Action<Rejection>? OnUnreadable { get; init; }

    /// <summary>Told of each readable record that the agent itself ignores or rejects.</summary>
    public Action<Rejection>? OnScreenedOut { get; init; }
}
