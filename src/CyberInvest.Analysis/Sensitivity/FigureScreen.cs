using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// Estimates what figures are worth finding out without planning, for a portfolio that has too many
/// to plan for. It treats each control as a static Gordon-Loeb problem at the plan's levels.
/// </summary>
internal sealed class FigureScreen
{
    private readonly PortfolioPlan _plan;
    private readonly double[] _levels;

    // By threat, the first year's incidents over those of the long run.
    private readonly double[] _busyness;
    private readonly double[] _plannedTargets;

    private FigureScreen(PortfolioPlan plan)
    {
        _plan = plan;
        var year = plan.FirstYear;
        _levels = plan.Schedule.LevelsAt(year.Years / 2).ToArray();

        var problem = new PlanProblem(plan.Portfolio, plan.Insurance);
        var losses = new LossCurve(problem);
        losses.MoveTo(_levels);
        _busyness = new double[problem.Threats];
        for (var threat = 0; threat < _busyness.Length; threat++)
        {
            var longRun = problem.LongRunIncidents[threat] * losses.Passing(threat) * year.Years;
            _busyness[threat] = longRun > 0 ? year.Incidents[threat] / longRun : 1;
        }

        _plannedTargets = Targets(problem);
    }

    /// <summary>The figures that seem worth most.</summary>
    public static IReadOnlyList<PortfolioFigure> Likeliest(
        PortfolioPlan plan,
        IReadOnlyList<PortfolioFigure> figures,
        int count
    )
    {
        var screen = new FigureScreen(plan);
        var worths = new double[figures.Count];
        ParallelWork.Run(figures.Count, i => worths[i] = screen.Worth(figures[i]), progress: null);
        var order = Enumerable.Range(0, figures.Count).OrderByDescending(i => worths[i]);
        return [.. order.Take(count).Select(i => figures[i])];
    }

    private double Worth(PortfolioFigure figure) =>
        Regret(figure.SetTo(_plan.Portfolio, figure.Value.Low))
        + Regret(figure.SetTo(_plan.Portfolio, figure.Value.High));

    private double Regret(Portfolio changed)
    {
        var problem = new PlanProblem(changed, _plan.Insurance);
        var targets = Targets(problem);
        var regret = 0.0;
        for (var control = 0; control < targets.Length; control++)
        {
            var planned = _plannedTargets[control];
            var miss = targets[control] - planned;
            regret += Rent(problem, control) * miss * miss / (problem.HalfCosts[control] + planned);
        }

        return regret;
    }

    /// <summary>The level of each control at which one more unit saves just its rent.</summary>
    private double[] Targets(PlanProblem problem)
    {
        var weights = new double[problem.Threats];
        for (var threat = 0; threat < weights.Length; threat++)
        {
            var incidents = problem.LongRunIncidents[threat] * _busyness[threat];
            weights[threat] = incidents * problem.IncidentWeights[threat];
        }

        var slopes = new double[problem.Controls];
        new LossCurve(problem).AddDerivatives(_levels, weights, slopes, []);

        var targets = new double[problem.Controls];
        for (var control = 0; control < targets.Length; control++)
        {
            // The saving falls with the square of half cost plus level.
            var halfCost = problem.HalfCosts[control];
            var growth = Math.Sqrt(-slopes[control] / Rent(problem, control));
            targets[control] = Math.Max(0, ((halfCost + _levels[control]) * growth) - halfCost);
        }

        return targets;
    }

    /// <summary>What it costs a year to hold one unit of a level, at the budget's markup.</summary>
    private double Rent(PlanProblem problem, int control) =>
        _plan.OpeningMarkup
        * (problem.Depreciations[control] + problem.DiscountRate + (1 / _plan.Start.Years));
}
