using System.Globalization;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Solver;

/// <summary>Solves the Hamilton-Jacobi-Bellman equation of a model.</summary>
public static class HjbSolver
{
    internal const string SchemeName = "auto";

    // In cells times steps: up to a minute to reach a usable policy, and a second or two to improve
    // one.
    private const double WorkToSucceed = 3e9;
    private const double WorkToImprove = 2e8;

    // No refinement cuts the error by more than this factor.
    private const double MaxGainPerRefinement = 4;

    // Above this branching ratio, clusters rather than money are the likely cause of a failure.
    private const double NearlyExplosive = 0.99;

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
        Policy? previous = null;
        Policy? usable = null;
        SolveError? error = null;
        foreach (var (index, resolution) in Resolution.Refinements.Index())
        {
            progress?.Invoke((double)index / Resolution.Refinements.Count);
            var workLimit = usable is null ? WorkToSucceed : WorkToImprove;
            var table = ExponentialScheme.Solve(model, domain, resolution, workLimit);
            if (table is null)
            {
                break;
            }

            var current = new Policy(model, table, domain.Range, SchemeName, error: default);
            if (previous is not null)
            {
                error = ErrorEstimate.Between(previous, current, domain);
                if (error.Value.IsWithin(Limit) && table.IsFinite())
                {
                    usable = new Policy(model, table, domain.Range, SchemeName, error.Value);
                }
            }

            previous = current;
            if (
                ShouldStop(usable, error, refinementsLeft: Resolution.Refinements.Count - 1 - index)
            )
            {
                break;
            }
        }

        if (usable is null)
        {
            throw new SolverException(
                $"{Shortfall(error)}, so there is no policy. {Remedy(model.Attacks)}"
            );
        }

        return usable;
    }

    private static bool ShouldStop(Policy? usable, SolveError? error, int refinementsLeft)
    {
        if (usable is null)
        {
            var worstCurableError = Limit.Rate * Math.Pow(MaxGainPerRefinement, refinementsLeft);
            return error?.Rate > worstCurableError;
        }

        // The last grid makes a file of tens of megabytes, so it is not used just to improve one.
        return usable.Error.IsWithin(Target) || refinementsLeft == 1;
    }

    private static string Shortfall(SolveError? error)
    {
        if (error is not { } reached || !double.IsFinite(reached.Value + reached.Rate))
        {
            return "The model needs more time steps than the solver can take";
        }

        return string.Create(
            CultureInfo.InvariantCulture,
            $"The finest grid worth trying leaves an error of {reached.Value:0.##%} in value "
                + $"and {reached.Rate:0.##%} in rate, "
                + $"where {Limit.Value:0.#%} and {Limit.Rate:0.#%} are allowed"
        );
    }

    private static string Remedy(AttackProcess attacks)
    {
        if (attacks.BranchingRatio > NearlyExplosive)
        {
            return "jump is within 1% of decay, so one cluster can outweigh years of attacks. "
                + "That usually means retries, a trend or a misdated record: follow the warnings "
                + $"of `cyberinvest fit`, for example with {SettingName.Group} 10m.";
        }

        return "This happens when spending is almost free to rush. Check that mean_loss, a, "
            + "adjustment_cost and terminal_weight are in the same money unit; then raise "
            + "adjustment_cost, or shorten horizon_years.";
    }
}
