using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>Solves the Hamilton-Jacobi-Bellman equation of a model.</summary>
public static class HjbSolver
{
    internal const string SchemeName = "auto";

    // In cells times steps: up to a minute to reach a usable policy, and a second or two to improve
    // one.
    private const double WorkToSucceed = 3e9;
    private const double WorkToImprove = 2e8;

    /// <summary>The error aimed for.</summary>
    internal static SolveError Target { get; } = new(Value: 0.001, Rate: 0.005);

    /// <summary>
    /// The most error in any policy. Where haste is almost free, the rate jumps at the point where
    /// investing stops.
    /// </summary>
    internal static SolveError Limit { get; } = new(Value: 0.001, Rate: 0.02);

    /// <summary>
    /// Solves on finer and finer grids until two in a row agree to 0.1% in value and 0.5% in rate,
    /// and returns the finer. Where no affordable grid does, up to 2% in rate is accepted: see
    /// <see cref="Policy.Error"/>.
    /// </summary>
    /// <exception cref="InvalidDataException">A number in the model is out of range.</exception>
    /// <exception cref="SolverException">No affordable grid is accurate enough.</exception>
    public static Policy Solve(InvestmentModel model) => Solve(model, progress: null);

    /// <summary>
    /// Tells <paramref name="progress"/> the share of the grids tried; most models need only the
    /// first two.
    /// </summary>
    internal static Policy Solve(InvestmentModel model, Action<double>? progress)
    {
        ArgumentNullException.ThrowIfNull(model);
        var domain = new Domain(model.Validated());
        Policy? rough = null,
            usable = null;
        SolveError? error = null;
        foreach (var (index, resolution) in Resolution.Refinements.Index())
        {
            progress?.Invoke((double)index / Resolution.Refinements.Count);
            if (
                ExponentialScheme.Solve(
                    model,
                    domain,
                    resolution,
                    usable is null ? WorkToSucceed : WorkToImprove
                )
                is not { } table
            )
            {
                break;
            }

            var fine = new Policy(model, table, domain.Range, SchemeName, default);
            error = rough is null ? null : ErrorEstimate.Between(rough, fine, domain);
            usable =
                error?.IsWithin(Limit) == true && table.IsFinite()
                    ? new(model, table, domain.Range, SchemeName, error.Value)
                    : usable;
            rough = fine;

            // The last grid makes a file of tens of megabytes, so it is a last resort; and no
            // refinement gains more than fourfold.
            var left = Resolution.Refinements.Count - 1 - index;
            if (
                usable is null
                    ? error?.Rate > Limit.Rate * Math.Pow(4, left)
                    : usable.Error.IsWithin(Target) || left == 1
            )
            {
                break;
            }
        }

        return usable ?? throw new SolverException(Refusal(error, model.Attacks));
    }

    private static string Refusal(SolveError? error, AttackProcess attacks) =>
        (
            error is { } reached && double.IsFinite(reached.Value + reached.Rate)
                ? FormattableString.Invariant(
                    $"The finest grid worth trying leaves an error of {reached.Value:0.##%} in value and {reached.Rate:0.##%} in rate, "
                )
                    + FormattableString.Invariant(
                        $"where {Limit.Value:0.#%} and {Limit.Rate:0.#%} are allowed"
                    )
                : "The model needs more time steps than the solver can take"
        )
        + ", so there is no policy. "
        + (
            attacks.BranchingRatio > 0.99
                ? "jump is within 1% of decay, so one cluster can outweigh years of attacks. That usually means retries, a trend or a misdated "
                    + "record: follow the warnings of `cyberinvest fit`, for example with --group 10m."
                : "This happens when spending is almost free to rush. Check that mean_loss, a, adjustment_cost and terminal_weight are in the "
                    + "same money unit; then raise adjustment_cost, or shorten horizon_years."
        );
}
