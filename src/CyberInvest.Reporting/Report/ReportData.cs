using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Reporting;

/// <summary>The results that more than one section of a report draws on.</summary>
internal sealed class ReportData
{
    public ReportData(Evaluation evaluation, ReplayedHistory history)
    {
        Evaluation = evaluation;
        History = history;
        Assessment = new PlanAssessment(evaluation);
        Format = new ReportFormat(evaluation.Unit, evaluation.HorizonYears);
        if (!history.IsSimulated)
        {
            Fit = FitCheck.Of(Model.Attacks, history.Attacks);
        }
    }

    public Evaluation Evaluation { get; }

    public ReplayedHistory History { get; }

    public PlanAssessment Assessment { get; }

    public ReportFormat Format { get; }

    /// <summary>Null for a simulated history, or one too short to check.</summary>
    public FitCheck? Fit { get; }

    /// <summary>Solved when first asked for, since each takes as long as the policy did.</summary>
    public IReadOnlyList<SteadyPolicy> SteadyPolicies => field ??= SteadyPolicy.AllFor(Comparison);

    public Comparison Comparison => Evaluation.Comparison;

    public Policy Policy => Comparison.Policy;

    public InvestmentModel Model => Policy.Model;

    public double StartIntensity => Comparison.Start.Intensity;

    public double StartLevel => Comparison.Start.Level;

    public StrategyResult Plan => Evaluation[Strategy.Optimal];

    public StrategyResult NoInvestment => Evaluation[Strategy.None];

    /// <summary>
    /// The best schedule fixed in advance. It is close to the plan's average course, and is known
    /// without simulation.
    /// </summary>
    public Schedule FixedSchedule => Comparison[Strategy.FixedSchedule];

    public double OpeningRate => Comparison.OpeningRate(Strategy.Optimal);

    public bool HasClusters => Model.Attacks.Jump > 0;
}
