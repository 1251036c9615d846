using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>How to simulate.</summary>
internal sealed record SimulationOptions
{
    public const int FewestYears = 1000;
    public const int UsualYears = 100_000;

    /// <summary>
    /// Horizons to simulate. Default: <see cref="UsualYears"/>, or as many as about a second's work
    /// allows.
    /// </summary>
    public int? Years { get; init; }

    public ulong Seed { get; init; } = 1;

    public LossFamily Losses { get; init; }

    /// <summary>Follow the policy by the paper's Algorithm 2 instead of interpolating it.</summary>
    public bool NearestNode { get; init; }

    /// <summary>
    /// Whether to count attacks in steps of time. Default: when a horizon holds too many to draw.
    /// </summary>
    public bool? Stepped { get; init; }

    /// <summary>
    /// The error allowed in each step along the policy. The default leaves under 0.01% in the
    /// figures, less than the solver does.
    /// </summary>
    public double Tolerance { get; init; } = 1e-3;

    /// <summary>The results are the same for any number. Default: all cores.</summary>
    public int Threads { get; init; } = -1;

    /// <summary>Told the share done, from any thread.</summary>
    public Action<double>? Progress { get; init; }
}

/// <summary>Many horizons of attacks, each met by every strategy.</summary>
internal sealed class Simulation
{
    public const int MostAttacksDrawn = 1000;

    private const double WorkBudget = 1.2e7;
    private const int Batch = 250;

    private readonly Economics _economics;
    private readonly Schedule _control;
    private readonly SimulatedYear[] _years;
    private readonly Lazy<LossDistribution>[] _losses;

    public Simulation(Comparison comparison, SimulationOptions options)
    {
        Options = options;
        _economics = comparison.Policy.Model.Economics;
        _control = comparison[Strategy.FixedSchedule];
        var attacks = comparison.Policy.Model.Attacks.ExpectedAttacks(
            comparison.Start.Intensity,
            _economics.HorizonYears
        );
        IsStepped = options.Stepped ?? (attacks > MostAttacksDrawn && !options.NearestNode);
        IYearSampler sampler = IsStepped
            ? new StepByStep(comparison, options.Tolerance)
            : new AttackByAttack(comparison, options.Tolerance, options.NearestNode);
        var affordable = WorkBudget / (sampler.Work + Stiffness(comparison.Policy, _control));
        if (
            options is { NearestNode: true, Years: null }
            && affordable < SimulationOptions.FewestYears
        )
        {
            throw new InvalidDataException(
                "The nearest-node rule draws every attack, and this model has too many. "
                    + "Leave --nearest-node out."
            );
        }

        var usual =
            (int)Math.Clamp(affordable, SimulationOptions.FewestYears, SimulationOptions.UsualYears)
            / 1000
            * 1000;
        _years = new SimulatedYear[options.Years ?? usual];
        Sizes = new(_economics, options.Losses);
        _losses =
        [
            .. Run(sampler)
                .Select(losses => new Lazy<LossDistribution>(() =>
                {
                    Array.Sort(losses);
                    return new(losses);
                })),
        ];
        ExpectedBreaches = Controlled(year => year.Policy.Sum);
    }

    public SimulationOptions Options { get; }

    public LossSizes Sizes { get; }

    /// <summary>The horizons simulated.</summary>
    public int Years => _years.Length;

    /// <summary>
    /// Whether attacks were counted in steps of time, which is an approximation, rather than drawn
    /// one by one.
    /// </summary>
    public bool IsStepped { get; }

    /// <summary>
    /// The share of horizons that went beyond the policy's range, where its edge value is used.
    /// </summary>
    public double OutOfRange => _years.Count(year => year.LeftRange) / (double)Years;

    // The figures below are the policy's. Those of the schedules need no simulation.
    public Estimate ExpectedLoss => ExpectedBreaches.Times(_economics.MeanLoss);

    public Estimate Spend => Controlled(year => year.Holding.Spend);

    public Estimate Cost => Controlled(CostOf);

    /// <summary>What following the policy earned: a check on its solved value.</summary>
    public Estimate NetBenefit =>
        Controlled(year =>
                _economics.TerminalValue(year.Holding.Level)
                - CostOf(year)
                - (_economics.MeanLoss * year.Policy.Sum)
            )
            .Plus(
                new(
                    _control.NetBenefit
                        + _control.ExpectedLoss
                        + _control.Cost
                        - _economics.TerminalValue(_control.Levels[^1])
                )
            );

    private Estimate ExpectedBreaches { get; }

    public LossDistribution Losses(Strategy strategy) => _losses[(int)strategy].Value;

    /// <summary>
    /// σ(L). Given the attacks, the variance from breaches and their sizes is known, so neither
    /// adds noise.
    /// </summary>
    public Estimate LossDeviation(double varianceOfOneLoss)
    {
        var square = _economics.MeanLoss * _economics.MeanLoss;
        double Variance(Chances met, double mean) =>
            ((varianceOfOneLoss + square) * met.Sum)
            + (square * (((met.Sum - mean) * (met.Sum - mean)) - met.Squares));
        return Estimate
            .Controlled(
                _years,
                year => Variance(year.Policy, ExpectedBreaches.Value),
                year => Variance(year.Schedule, _control.Breaches),
                _control.LossVariance(varianceOfOneLoss)
            )
            .Root();
    }

    /// <summary>
    /// The steps a horizon takes because the policy pulls the level back to its path: ∫ |∂z/∂h| dt.
    /// </summary>
    private static double Stiffness(Policy policy, Schedule path) =>
        Enumerable
            .Range(0, path.Rates.Length)
            .Sum(cell =>
            {
                var time = path.Outlook.Times[cell];
                var level = path.Levels[cell + 1];
                var intensity = policy.Model.Attacks.ExpectedIntensity(
                    path.Outlook.Intensity,
                    time
                );
                var change =
                    policy.Rate(time, intensity, 0.99 * level)
                    - policy.Rate(time, intensity, level);
                return level > 0
                    ? Math.Abs(change) / (0.01 * level) * path.Outlook.Cells[cell].Years
                    : 0;
            });

    private double[][] Run(IYearSampler sampler)
    {
        double[][] losses = [.. Enum.GetValues<Strategy>().Select(_ => new double[Years])];
        var batches = (Years + Batch - 1) / Batch;
        var done = 0;
        Parallel.For(0, batches, new() { MaxDegreeOfParallelism = Options.Threads }, batch =>
        {
            Span<double> outcome = stackalloc double[losses.Length];
            for (var year = batch * Batch; year < Math.Min(Years, (batch + 1) * Batch); year++)
            {
                // Each horizon has its own stream, so it makes no difference which thread takes it.
                var random = new SeededRandom(Options.Seed, (ulong)year);
                _years[year] = sampler.Sample(random, outcome);
                Sizes.Price(outcome, random);
                for (var strategy = 0; strategy < losses.Length; strategy++)
                {
                    losses[strategy][year] = outcome[strategy];
                }
            }

            Options.Progress?.Invoke(Interlocked.Increment(ref done) / (double)batches);
        });
        return losses;
    }

    private double CostOf(SimulatedYear year) =>
        (_economics.UnitCost * year.Holding.Spend)
        + (_economics.AdjustmentCost * year.Holding.SquaredRate / 2);

    private Estimate Controlled(Func<SimulatedYear, double> figure) =>
        Estimate.Controlled(_years, figure, year => year.Schedule.Sum, _control.Breaches);
}
