using CyberInvest.Text;

namespace CyberInvest.Model;

/// <summary>
/// What counted as an attack when a model was fitted. The agent must count the same way for its
/// numbers to hold.
/// </summary>
public sealed record CountingRules
{
    /// <summary>The version of the formats' rules that this release counts by.</summary>
    internal const int CurrentVersion = 2;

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

    /// <summary>
    /// The version of the formats' rules when the model was made; null if it does not say. It only
    /// decides whether to warn, so equality leaves it out and a running agent accepts a new fit.
    /// </summary>
    internal int? Version { get; init; }

    /// <summary>Whether the model may have been fitted to counts that have since changed.</summary>
    internal bool IsOutdated => Version is null or < CurrentVersion;

    /// <inheritdoc/>
    public bool Equals(CountingRules? other) =>
        other is not null
        && Where.SequenceEqual(other.Where)
        && MinSeverity == other.MinSeverity
        && Group == other.Group;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Where.Count, MinSeverity, Group);

    /// <summary>
    /// These rules, for comparing with a model's. Asking for the first rules is no change to a
    /// model that was made under them.
    /// </summary>
    internal CountingRules AsSeenBy(CountingRules model)
    {
        if (!model.IsOutdated || model.Where.Contains(WhereClause.FirstRules))
        {
            return this;
        }

        return this with
        {
            Where = [.. Where.Where(typed => typed != WhereClause.FirstRules)],
        };
    }
}
