using System.IO.Hashing;
using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// Follows a portfolio by planning on the forecast, and planning again as attacks arrive. It is
/// immutable and safe across threads.
/// </summary>
/// <remarks>
/// Rates change in steps. They are set after each record and at times that the last step chose, so
/// ticks cannot change them. Most steps only apply a <see cref="LinearRule"/>, and a new plan is
/// made when the state has moved too far for that.
/// </remarks>
internal sealed class PortfolioPolicy : ISolvedPolicy
{
    // A third of a second. A plan needs some time to look ahead, even in a period's last tick.
    private const double LeastYearsLeft = 1e-8;

    // Toward a period's end, the rates are taken to bend no faster than over this share of the
    // first cell of a whole plan. Otherwise the plans would grow ever more frequent.
    private const double ShareOfFirstCell = 0.25;

    private readonly PlanProblem _problem;
    private readonly RateTolerance _tolerance;
    private readonly double _shortestTimeScale;

    // Null where nothing can be bought. Every entity begins with it.
    private readonly LinearRule? _initialRule;

    /// <param name="initialPlan">The plan from the portfolio's own start.</param>
    /// <param name="modelText">The portfolio as its policy file holds it.</param>
    public PortfolioPolicy(PortfolioPlan initialPlan, string modelText)
    {
        InitialPlan = initialPlan;
        ModelText = modelText;
        InitialLevels = Portfolio.InitialLevels;
        ControlNames = [.. Portfolio.Controls.Select(control => control.Name)];
        Id = XxHash3.HashToUInt64(Serialize());

        _problem = new PlanProblem(Portfolio, Insurance);
        _tolerance = new RateTolerance(_problem, initialPlan.SmallRates);
        _shortestTimeScale = ShareOfFirstCell * new PlanGrid(_problem, initialPlan.Start).FirstCell;
        _initialRule = _problem.CanInvest ? NewRule(initialPlan.Start) : null;

        var meanRate = initialPlan.FirstYear.Spend / initialPlan.FirstYear.Years;
        TypicalRate = Math.Max(meanRate, initialPlan.SmallRates.Sum);
    }

    public Portfolio Portfolio => InitialPlan.Portfolio;

    /// <summary>The offer that was cheapest when it was solved. Later plans keep to it.</summary>
    public InsuranceOffer Insurance => InitialPlan.Insurance;

    public PortfolioPlan InitialPlan { get; }

    /// <summary>
    /// The portfolio as TOML. It is kept as it was stored, so that <see cref="Id"/> outlasts any
    /// change in how portfolios are written.
    /// </summary>
    public string ModelText { get; }

    /// <summary>The hash of its file, by which it knows its own plans.</summary>
    public ulong Id { get; }

    public HawkesProcess Attacks => Portfolio.Attacks;

    public double HorizonYears => Portfolio.Economics.HorizonYears;

    public SmallVector InitialLevels { get; }

    public string Unit => Portfolio.Economics.Unit;

    public CountingRules Counting => Portfolio.Counting;

    public IReadOnlyList<string> ControlNames { get; }

    public double TypicalRate { get; }

    public byte[] Serialize() => PolicyFile.Serialize(this);

    /// <summary>The state of a position, as the start of a plan to the end of its period.</summary>
    public PlanStart StartAt(in Position position)
    {
        var yearsLeft = Math.Max(HorizonYears - position.YearsIntoPeriod, LeastYearsLeft);
        return new PlanStart(position.Levels, position.Excitation, yearsLeft);
    }

    /// <summary>A whole plan, made afresh from a position.</summary>
    /// <exception cref="SolverException">It could not be found.</exception>
    public PortfolioPlan PlanFrom(in Position position) =>
        Planner.Plan(Portfolio, Insurance, StartAt(position));

    /// <summary>What all the controls cost a year at some rates.</summary>
    public double CostRate(SmallVector rates)
    {
        var cost = 0.0;
        for (var control = 0; control < rates.Count; control++)
        {
            cost += _problem.Cost(control, rates[control]);
        }

        return cost;
    }

    public SmallVector Rates(in Position position) =>
        position.Plan is HeldRates held ? held.Rates : SmallVector.Zeros(_problem.Controls);

    public Investment Follow(in Position position, in Stretch stretch)
    {
        var rates = Rates(position);
        var levels = new SmallVector.Builder(rates.Count);
        var spends = new SmallVector.Builder(rates.Count);
        for (var control = 0; control < rates.Count; control++)
        {
            var step = LevelStep.Over(stretch.Years, _problem.Depreciations[control]);
            levels[control] = step.Apply(position.Levels[control], rates[control]);
            spends[control] = position.Spends[control] + (rates[control] * stretch.Years);
        }

        var cost = position.Cost + (CostRate(rates) * stretch.Years);
        return new Investment(levels.Build(), spends.Build(), cost, position.Plan);
    }

    /// <summary>False only where the planner could not reach its usual accuracy.</summary>
    public bool Covers(in Position position) =>
        position.Plan is not HeldRates held || RuleOf(held).IsReliable;

    public IPlan? Plan(in Position position, Horizon horizon)
    {
        if (_initialRule is null)
        {
            return null;
        }

        var start = StartAt(position);
        var state = LinearRule.StateOf(start);
        var rule = position.Plan is HeldRates held ? RuleOf(held) : _initialRule;
        var answer = rule.At(state);
        if (!_tolerance.Accepts(rule, answer))
        {
            rule = NewRule(start);
            answer = rule.At(state);
        }

        var until = position.Time + _tolerance.Hold(rule, answer, state, horizon.IsRolling);
        return new HeldRates(Id, rule.Start, SmallVector.Of(answer.Rates), until) { Rule = rule };
    }

    public long NextPlanTime(IPlan plan) => ((HeldRates)plan).Until;

    public bool CanFollow(IPlan plan) => plan is HeldRates held && held.PolicyId == Id;

    public SmallVector Depreciated(SmallVector levels, double years)
    {
        var worn = new SmallVector.Builder(levels.Count);
        for (var control = 0; control < levels.Count; control++)
        {
            worn[control] = levels[control] * Math.Exp(-_problem.Depreciations[control] * years);
        }

        return worn.Build();
    }

    /// <summary>The incidents that follow the feed, for each attack in it. At most 1.</summary>
    public double BreachProbability(in Position position)
    {
        var losses = new LossCurve(_problem);
        losses.MoveTo(position.Levels.ToArray());
        var intensities = Attacks.Intensities(position.Excitation);
        var incidents = 0.0;
        for (var threat = 0; threat < intensities.Count; threat++)
        {
            var chance = _problem.IncidentsPerAttack[threat] * losses.Passing(threat);
            incidents += intensities[threat] * Math.Min(chance, 1);
        }

        return incidents > 0 ? incidents / intensities.Sum : 0;
    }

    private LinearRule RuleOf(HeldRates held) => held.Rule ??= NewRule(held.Basis);

    private LinearRule NewRule(PlanStart start) =>
        start == _initialRule?.Start
            ? _initialRule
            : new LinearRule(_problem, start, _shortestTimeScale);
}
