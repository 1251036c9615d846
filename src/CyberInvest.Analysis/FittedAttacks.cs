using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>An attack process estimated from a history.</summary>
/// <param name="Process">The estimate; Poisson where clustering is not significant.</param>
/// <param name="Warnings">
/// Reasons to doubt it, in plain words, by code: <c>short</c>, <c>trend</c>, <c>seasonal</c> and
/// others.
/// </param>
public sealed record FittedAttacks(
    AttackProcess Process,
    IReadOnlyList<(string Code, string Message)> Warnings
)
{
    /// <summary>Fits one entity's attack times, in any order, by maximum likelihood.</summary>
    /// <exception cref="InvalidDataException">They are too few, or all at one time.</exception>
    public static FittedAttacks Of(IEnumerable<DateTimeOffset> times)
    {
        var fit = new AttackFit([.. times.Select(time => new LoggedAttack(time))]);
        var warnings = fit.Warnings.Select(warning => (warning.Code, warning.Message));
        return new FittedAttacks(fit.Process, [.. warnings]);
    }
}
