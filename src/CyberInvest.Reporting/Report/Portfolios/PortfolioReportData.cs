using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Reporting;

/// <summary>The results that more than one section of a portfolio's report draws on.</summary>
internal sealed class PortfolioReportData
{
    /// <param name="portfolio">The model.</param>
    /// <param name="log">Null if there is none.</param>
    /// <param name="seed">Decides the simulated years.</param>
    /// <param name="progress">Told the share done.</param>
    public PortfolioReportData(
        Portfolio portfolio,
        ReportedLog? log,
        ulong seed,
        Action<double>? progress
    )
    {
        Portfolio = portfolio;
        Log = log;
        Format = new ReportFormat(portfolio.Economics.Unit, portfolio.Economics.HorizonYears);

        var attacks = log?.History.Attacks.Where(attack => attack.Entity == log.Entity).ToList();
        if (attacks?.Count > 0)
        {
            LogState = StateAfter(attacks, log!.History.Attacks[^1].Time);
            Forecasts = HasFeed ? ForecastSeries.Of(portfolio, attacks) : null;
        }

        Analysis = new PlanAnalysis(portfolio, LogState?.PlanStart, seed, progress).Completed();
        Wording = new PlanWording(Analysis);
        ControlsByCost =
        [
            .. Enumerable
                .Range(0, portfolio.Controls.Length)
                .OrderByDescending(control => Plan.FirstYear.Costs[control])
                .ThenByDescending(control => Plan.Schedule.Whole.Costs[control]),
        ];
    }

    public Portfolio Portfolio { get; }

    public ReportedLog? Log { get; }

    /// <summary>Where the log ends, which is where the plan starts. Null with no attack.</summary>
    public LogState? LogState { get; }

    /// <summary>Null with no feed, or with too little of a log.</summary>
    public ForecastSeries? Forecasts { get; }

    public PlanAnalysis Analysis { get; }

    public PlanWording Wording { get; }

    public ReportFormat Format { get; }

    /// <summary>
    /// The controls' indexes, the dearest first. Charts colour them in this order.
    /// </summary>
    public IReadOnlyList<int> ControlsByCost { get; }

    public PortfolioPlan Plan => Analysis.Plan;

    /// <summary>Whether the plan has anything to budget.</summary>
    public bool Buys => Plan.FirstYear.Cost > 0;

    public bool HasFeed => Portfolio.Threats.Any(threat => threat.HasFeed);

    public string CostRateTitle => $"Full cost ({Format.Unit} a year)";

    private LogState StateAfter(List<LoggedAttack> attacks, DateTimeOffset end)
    {
        var state = new LogState(Portfolio, attacks[0].Entity, attacks[0].Time.UtcTicks);
        foreach (var attack in attacks)
        {
            state.AddAttack(attack.Time.UtcTicks, attack.Threat);
        }

        state.AdvanceTo(end.UtcTicks);
        return state;
    }
}
