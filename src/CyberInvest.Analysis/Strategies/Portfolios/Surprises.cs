using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// At one moment of a plan, compares planning again after unexpected attacks with keeping to the
/// plan.
/// </summary>
internal sealed class Surprises
{
    // Only differences on this grid are used, so it can be a coarse one.
    private const int Refinements = 1;

    // On a busy feed one attack would be lost in the planner's rounding. A probe holds at least
    // this share of the standard deviation of the count that it stands for.
    private const double ShareOfDeviation = 0.25;

    // A shortfall of this share of that gives the part of the response that is a straight line.
    private const double ShareMissing = 0.1;

    private readonly PlanProblem _problem;
    private readonly PlanStart _start;
    private readonly double _discount;
    private readonly double[] _edges;
    private readonly PortfolioSchedule _planned;

    /// <param name="problem">The portfolio and its insurance.</param>
    /// <param name="start">The state that is expected at that moment.</param>
    /// <param name="time">The years since the plan began.</param>
    public Surprises(PlanProblem problem, PlanStart start, double time)
    {
        _problem = problem;
        _start = start;
        _discount = Math.Exp(-problem.DiscountRate * time);
        _edges = new PlanGrid(problem, start).Edges(Refinements);
        _planned = OneGrid.Solve(problem, start, _edges).Schedule;
    }

    /// <summary>The loss that the followers of one attack bring, if the plan is kept.</summary>
    public double LossFromFollowers(int threat)
    {
        var cells = new PlanCells(_problem, After(threat, attacks: 1), _edges);
        var idle = new PortfolioSchedule(cells, new double[cells.Count * _problem.Controls]);
        return idle.WithRates(_planned.RatesAt).Whole.ExpectedLoss - _planned.Whole.ExpectedLoss;
    }

    /// <summary>What the chance to plan again is worth, for each attack by a threat.</summary>
    /// <param name="threat">Its index.</param>
    /// <param name="expected">The number of its attacks that the result will stand for.</param>
    /// <param name="followers">The attacks by the same threat that one of them brings.</param>
    public ReactionEffect EffectOfOne(int threat, double expected, double followers)
    {
        // A few large waves make most of the variance, and the response to those is less than in
        // proportion. The excitation's third cumulant over its variance is about as many jumps as
        // an attack has followers, so a probe of that size takes in the third order too.
        var smallest = Math.Max(1, ShareOfDeviation * Math.Sqrt(expected));
        var size = Math.Max(smallest, followers);
        var missing = ShareMissing * smallest;
        var excess = ChangeAfter(threat, size);
        var shortfall = ChangeAfter(threat, -missing);

        // On average, the straight part is cancelled by the times when no attack comes.
        var curved = excess.Plus(shortfall, size / missing);
        var perAttack = default(ReactionEffect).Plus(curved, 1 / (size * (size + missing)));

        var portfolio = _problem.Portfolio;
        var ownIncidents =
            portfolio.IncidentRate(threat, intensity: 1, _start.Levels)
            - portfolio.IncidentRate(threat, intensity: 0, _start.Levels);
        var ifKept = (ownIncidents * _problem.MeanLosses[threat]) + LossFromFollowers(threat);
        var ifReplanned = ifKept + (excess.Loss / size);
        return perAttack with { LossVariance = (ifReplanned * ifReplanned) - (ifKept * ifKept) };
    }

    /// <summary>The figures of a new plan after some attacks, less those of the old one.</summary>
    private ReactionEffect ChangeAfter(int threat, double attacks)
    {
        var replanned = OneGrid.Solve(_problem, After(threat, attacks), _edges).Schedule;
        var kept = replanned.WithRates(_planned.RatesAt);
        return new ReactionEffect(
            Gain: _discount * (kept.Total - replanned.Total),
            Spend: replanned.Whole.Spend - kept.Whole.Spend,
            Cost: replanned.Whole.Cost - kept.Whole.Cost,
            Loss: replanned.Whole.ExpectedLoss - kept.Whole.ExpectedLoss,
            LossVariance: 0
        );
    }

    private PlanStart After(int threat, double attacks)
    {
        var jumps = _problem.Portfolio.Attacks.Terms.Select(term =>
            term.Source == threat ? attacks * term.Jump : 0
        );
        return _start with { Excitation = _start.Excitation + SmallVector.Of([.. jumps]) };
    }
}
