namespace CyberInvest.Agent;

/// <summary>What happened to an entity.</summary>
/// <param name="Cause">An attack, a spend or a tick.</param>
/// <param name="Time">When, in UTC ticks.</param>
/// <param name="Amount">For a spend, the money.</param>
internal readonly record struct EntityEvent(Cause Cause, long Time, double Amount = 0)
{
    /// <summary>For an attack, the index of its threat.</summary>
    public int Threat { get; init; }

    /// <summary>For a spend, the index of its control.</summary>
    public int Control { get; init; }
}
