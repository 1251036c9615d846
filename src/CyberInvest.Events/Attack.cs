namespace CyberInvest.Events;

/// <summary>One attack.</summary>
/// <param name="Time">When it happened.</param>
/// <param name="Entity">
/// Who was attacked. Each entity has its own intensity, level and spend.
/// </param>
public readonly record struct Attack(DateTimeOffset Time, string Entity = Attack.DefaultEntity)
{
    /// <summary>The entity of records that name none.</summary>
    public const string DefaultEntity = "default";

    /// <summary>Where it came from, usually an address.</summary>
    public string? Source { get; init; }

    /// <summary>The rule or message that detected it.</summary>
    public string? Signature { get; init; }

    /// <summary>
    /// The name of its threat, for an agent that runs a portfolio. The paper's model ignores it.
    /// </summary>
    public string? Threat { get; init; }

    /// <summary>How serious it is.</summary>
    public Severity Severity { get; init; }

    /// <summary>
    /// The same entity and id twice is one attack. Attacks with no id are never duplicates.
    /// </summary>
    public string? Id { get; init; }
}
