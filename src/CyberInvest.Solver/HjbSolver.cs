using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>Solves the Hamilton-Jacobi-Bellman equation of a model.</summary>
public static class HjbSolver
{
    internal const string SchemeName = "auto";

    internal static SolveError Tolerance { get; } = new(Value: 0.001, Rate: 0.005);

    /// <summary>Solves on finer and finer grids until two in a row agree, to 0.1% in value and 0.5% in rate, and returns the finer.</summary>
    /// <exception cref="InvalidDataException">A number in the model is out of range.</exception>
    /// <exception cref="SolverException">No affordable grid is accurate enough.</exception>
    public static Policy Solve(InvestmentModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        var domain = new Domain(model.Validated());
        Policy? rough = null;
        SolveError? error = null;
        foreach (var resolution in Resolution.Refinements)
        {
            if (ExponentialScheme.Solve(model, domain, resolution) is not { } table)
            {
                break;
            }

            var fine = new Policy(model, table, domain.Range, SchemeName, default);
            error = rough is null ? null : ErrorEstimate.Between(rough, fine, domain.Range);
            if (error is { } reached && reached.Value <= Tolerance.Value && reached.Rate <= Tolerance.Rate && table.IsFinite())
            {
                return new(model, table, domain.Range, SchemeName, reached);
            }

            rough = fine;
        }

        throw new SolverException(Refusal(error));
    }

    private static string Refusal(SolveError? error) =>
        (error is { } reached && double.IsFinite(reached.Value + reached.Rate)
            ? FormattableString.Invariant($"The finest grid leaves an error of {reached.Value:0.##%} in value and {reached.Rate:0.##%} in rate, ")
                + FormattableString.Invariant($"where {Tolerance.Value:0.#%} and {Tolerance.Rate:0.#%} are allowed")
            : "The model needs more time steps than the solver can take")
        + ", so there is no policy. This happens when spending is almost free to rush. Check that mean_loss, a, adjustment_cost and "
        + "terminal_weight are in the same money unit; then raise adjustment_cost, or shorten horizon_years.";
}
