using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Solver;

/// <summary>
/// Finds what to buy and when, on the mean forecast of the attacks. It is safe across threads, and
/// the same arguments always give the same plan.
/// </summary>
/// <remarks>
/// The forecast is kept with <see cref="Portfolio.Attacks"/>, so portfolios that share that object
/// are planned faster.
/// </remarks>
internal static class Planner
{
    /// <summary>A plan whose error is beyond this is refused.</summary>
    public static SolveError Limit { get; } = new(Value: 1e-3, Rate: 1e-2);

    /// <summary>The best plan under one insurance offer.</summary>
    /// <param name="portfolio">The model. Its budget applies.</param>
    /// <param name="insurance">By default none.</param>
    /// <param name="start">By default the file's own.</param>
    /// <param name="options">By default <see cref="PlanOptions.Default"/>.</param>
    /// <exception cref="SolverException">No plan could be found within the limit.</exception>
    public static PortfolioPlan Plan(
        Portfolio portfolio,
        InsuranceOffer? insurance = null,
        PlanStart? start = null,
        PlanOptions? options = null
    )
    {
        start ??= PlanStart.Of(portfolio);
        Check(portfolio, start);
        var problem = new PlanProblem(portfolio, insurance ?? InsuranceOffer.None);
        var refinement = Refinement.Of(problem, start, options ?? PlanOptions.Default);
        if (!refinement.IsReliable)
        {
            throw new SolverException($"{portfolio.FileName}: {DescribeFailure(refinement.Error)}");
        }

        return new PortfolioPlan(refinement);
    }

    /// <summary>
    /// The best plan without insurance, and under each of the portfolio's offers.
    /// </summary>
    /// <exception cref="SolverException">One of them could not be found.</exception>
    public static InsurancePlans PlanEachOffer(
        Portfolio portfolio,
        PlanStart? start = null,
        PlanOptions? options = null
    )
    {
        var offers = portfolio.Insurance.Prepend(InsuranceOffer.None);
        return new InsurancePlans([
            .. offers.Select(offer => Plan(portfolio, offer, start, options)),
        ]);
    }

    private static void Check(Portfolio portfolio, PlanStart start)
    {
        var terms = portfolio.Attacks.Terms.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(start.Levels.Count, portfolio.Controls.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(start.Excitation.Count, terms);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(start.Years);
        if (portfolio.Attacks.IsExplosive)
        {
            throw new SolverException(
                $"{portfolio.FileName}: its attacks multiply without end, so they have no "
                    + "forecast. Lower a jump or raise a decay under excited_by."
            );
        }
    }

    private static string DescribeFailure(SolveError error)
    {
        if (!double.IsFinite(error.Value + error.Rate))
        {
            return "no plan could be found, because the figures are too far apart in size to "
                + "compute with. Check that all the money figures are in one unit, and raise any "
                + "rollout_years that is nearly 0.";
        }

        return "no plan could be found that is exact enough to use. The best may be off by "
            + $"{Figures.Percent(error.Value)} in its total and {Figures.Percent(error.Rate)} in "
            + "its rates, because some levels change far faster than the horizon is long. "
            + "Raise the smallest rollout_years, lower the largest depreciation or shorten "
            + "horizon_years, and check that all the money figures are in one unit.";
    }
}
