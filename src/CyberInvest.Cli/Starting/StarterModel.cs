namespace CyberInvest.Cli.Starting;

/// <summary>A portfolio that `init` has made.</summary>
/// <param name="Text">The file.</param>
/// <param name="Notes">What the user should know before trusting its figures.</param>
internal sealed record StarterModel(string Text, IReadOnlyList<string> Notes);
