namespace CyberInvest.Model;

/// <summary>
/// What counted as an attack when a model was fitted. The agent must count the same way for its
/// numbers to hold.
/// </summary>
public sealed record CountingRules
{
    /// <summary>
    /// Conditions on a record's fields: <c>FIELD=VALUE</c> or <c>FIELD~TEXT</c>.
    /// </summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>The lowest severity that counts, as a name or a number.</summary>
    public string? MinSeverity { get; init; }

    /// <summary>
    /// A record this soon after the last from the same source and entity continues that attack.
    /// </summary>
    public TimeSpan? Group { get; init; }

    /// <inheritdoc/>
    public bool Equals(CountingRules? other) =>
        other is not null
        && Where.SequenceEqual(other.Where)
        && MinSeverity == other.MinSeverity
        && Group == other.Group;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Where.Count, MinSeverity, Group);
}
