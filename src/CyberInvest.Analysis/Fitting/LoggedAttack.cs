namespace CyberInvest.Analysis;

/// <summary>What a fit needs to know of one attack.</summary>
/// <param name="Time">When it happened, as the log has it.</param>
/// <param name="Entity">
/// Who was attacked. Entities are independent streams that share the parameters.
/// </param>
/// <param name="Source">Where it came from; used only to tell retries from clusters.</param>
/// <param name="Threat">The index of its threat.</param>
internal readonly record struct LoggedAttack(
    DateTimeOffset Time,
    string Entity = "",
    string? Source = null,
    int Threat = 0
);
