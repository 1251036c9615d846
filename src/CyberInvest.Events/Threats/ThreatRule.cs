namespace CyberInvest.Events;

/// <summary>Which attacks belong to one threat of a portfolio.</summary>
/// <param name="Name">
/// An attack whose <c>threat</c> field holds this is always the threat's.
/// </param>
/// <param name="Where">Conditions that choose among the other attacks; there may be none.</param>
/// <param name="HasFeed">
/// Whether the model describes its attacks. The first such threat with no conditions takes the
/// rest.
/// </param>
internal sealed record ThreatRule(string Name, IReadOnlyList<string> Where, bool HasFeed)
{
    /// <summary>Where the conditions are written, such as "model.toml, line 7".</summary>
    public string? Origin { get; init; }
}
