using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Reporting;

/// <summary>
/// The policy of someone who takes attacks to come steadily, at the rate that one of the Poisson
/// strategies plans for.
/// </summary>
internal sealed record SteadyPolicy(Strategy Strategy, Policy Policy)
{
    public double AttackRate => Policy.Model.Attacks.Baseline;
}

/// <summary>The results that more than one section of a report draws on.</summary>
internal sealed class Study
{
    public Study(Evaluation evaluation, ReplayedHistory history)
    {
        Evaluation = evaluation;
        History = history;
        Say = new(evaluation.Comparison.Policy.Model);
        Fit = history.IsSimulated ? null : FitCheck.Of(Model.Attacks, history.Attacks);
    }

    public Evaluation Evaluation { get; }

    public ReplayedHistory History { get; }

    /// <summary>Null for a simulated history, or one too short to check.</summary>
    public FitCheck? Fit { get; }

    /// <summary>Empty when attacks come steadily anyway.</summary>
    public IReadOnlyList<SteadyPolicy> SteadyPolicies =>
        field ??= HasClusters
            ?
            [
                .. new[]
                {
                    Steady(Strategy.PoissonBaseline, Model.Attacks.Baseline),
                    Steady(Strategy.PoissonMean, Comparison.MeanRate),
                }.OfType<SteadyPolicy>(),
            ]
            : [];

    public Phrases Say { get; }

    public Comparison Comparison => Evaluation.Comparison;

    public Policy Policy => Comparison.Policy;

    public InvestmentModel Model => Policy.Model;

    public Position Start => Comparison.Start;

    public StrategyResult Plan => Evaluation[Strategy.Optimal];

    public StrategyResult Nothing => Evaluation[Strategy.None];

    /// <summary>
    /// The best schedule fixed in advance: close to the plan's average course, and known without
    /// simulation.
    /// </summary>
    public Schedule Course => Comparison[Strategy.FixedSchedule];

    public double OpeningRate => Policy.Rate(0, Start.Intensity, Start.Level);

    public bool HasClusters => Model.Attacks.Jump > 0;

    /// <summary>
    /// A model that solves can have neighbours that do not. The report then goes without them, and
    /// says so.
    /// </summary>
    public static T? IfSolvable<T>(Func<T> solve)
        where T : class
    {
        try
        {
            return solve();
        }
        catch (SolverException)
        {
            return null;
        }
    }

    private SteadyPolicy? Steady(Strategy strategy, double rate) =>
        IfSolvable(() =>
            new SteadyPolicy(
                strategy,
                HjbSolver.Solve(Model with { Attacks = new(rate, Model.Attacks.Decay, Jump: 0) })
            )
        );
}
