using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>A finished report.</summary>
/// <param name="Page">Its HTML.</param>
/// <param name="Headline">The sentence that it leads with.</param>
/// <param name="Warnings">The doubts that it states.</param>
internal sealed record FinishedReport(
    string Page,
    string Headline,
    IReadOnlyList<Warning> Warnings
);
