using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>How a plan differs from one made with the attacks at their usual rates.</summary>
/// <param name="Cost">The first year's cost of that usual plan.</param>
/// <param name="Extra">What the plan costs beyond it. It is below zero in a lull.</param>
/// <param name="Causes">
/// The threats whose recent attacks explain most of it, the largest first. There are none when the
/// difference is too small to mention.
/// </param>
internal sealed record UsualYear(double Cost, double Extra, IReadOnlyList<string> Causes)
{
    // A smaller share of the budget is no reason to act, and is near the planner's own error.
    private const double NotableShare = 0.02;

    // A second threat is named if it does at least this share of what the first does.
    private const double SecondCauseShare = 0.5;
    private const int MostCauses = 2;

    public bool IsNotable => Math.Abs(Extra) > NotableShare * Cost;

    /// <summary>Null where no threat clusters, so that every year is a usual one.</summary>
    public static UsualYear? Of(PortfolioPlan plan)
    {
        var process = plan.Portfolio.Attacks;
        if (process.Terms.All(term => term.Jump == 0))
        {
            return null;
        }

        // Not the long-run means: a level that wanders may have left its mean years ago.
        var usualRates = plan.Portfolio.UsualRates;
        var usualTerms = process.Terms.Select(term => term.Followers * usualRates[term.Source]);
        var excitation = process.QuietExcitation + SmallVector.Of([.. usualTerms]);
        var start = plan.Start with { Excitation = excitation };
        var cost = Planner.Plan(plan.Portfolio, plan.Insurance, start).FirstYear.Cost;

        var usual = new UsualYear(cost, plan.FirstYear.Cost - cost, Causes: []);
        if (!usual.IsNotable)
        {
            return usual;
        }

        var effects = ExtraLossBySource(plan, excitation);
        return usual with { Causes = MainCauses(plan.Portfolio, effects, Math.Sign(usual.Extra)) };
    }

    /// <summary>
    /// The extra loss of the first year at today's defences, by the threat whose attacks left the
    /// extra excitation. So a phishing wave gets the blame for the login attacks that it brings.
    /// </summary>
    private static double[] ExtraLossBySource(PortfolioPlan plan, SmallVector usual)
    {
        var portfolio = plan.Portfolio;
        var terms = portfolio.Attacks.Terms;
        var ofTerms = portfolio
            .Attacks.Forecaster(plan.FirstYear.Years)
            .WorthAtStart(new double[terms.Length], [.. portfolio.Threats.Select(LossPerAttack)]);

        var effects = new double[portfolio.Threats.Length];
        foreach (var (index, term) in terms.Index())
        {
            effects[term.Source] += ofTerms[index] * (plan.Start.Excitation[index] - usual[index]);
        }

        return effects;

        double LossPerAttack(PortfolioThreat threat, int index)
        {
            var incidents = threat.IncidentsPerYear.Mean * threat.FollowsFeed;
            var weight = portfolio.Risk.MeanWeight(threat.Loss, InsuranceOffer.None);
            return weight * incidents / portfolio.UsualRates[index];
        }
    }

    private static List<string> MainCauses(Portfolio portfolio, double[] effects, int sign)
    {
        var sizes = Array.ConvertAll(effects, effect => sign * effect);
        var least = SecondCauseShare * sizes.Max();
        return
        [
            .. Enumerable
                .Range(0, sizes.Length)
                .Where(threat => sizes[threat] > 0 && sizes[threat] >= least)
                .OrderByDescending(threat => sizes[threat])
                .Take(MostCauses)
                .Select(threat => portfolio.Threats[threat].Name),
        ];
    }
}
