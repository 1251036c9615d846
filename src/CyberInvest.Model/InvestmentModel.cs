namespace CyberInvest.Model;

/// <summary>The stochastic Gordon-Loeb model: all that a model file holds.</summary>
/// <param name="Attacks">How attacks arrive.</param>
/// <param name="Breach">How security lowers the chance that one succeeds.</param>
/// <param name="Economics">What losses and defence cost.</param>
public sealed record InvestmentModel(AttackProcess Attacks, Breach Breach, Economics Economics)
{
    /// <summary>The parameter set of Callegaro, Fontana, Hillairet and Ongarato.</summary>
    public static InvestmentModel Standard { get; } =
        new(
            new AttackProcess(Baseline: 27, Decay: 15, Jump: 9),
            new Breach(BreachClass.Power, Vulnerability: 0.65, A: 0.1, B: 1),
            new Economics(MeanLoss: 10, AdjustmentCost: 0.05, Depreciation: 0.2, HorizonYears: 1)
        );

    /// <summary>What counts as an attack.</summary>
    public CountingRules Counting { get; init; } = new();

    /// <summary>
    /// The expected loss a year, averaged over the horizon, with no further investment.
    /// </summary>
    public double AnnualLoss => Economics.MeanLoss * BreachesPerYear;

    /// <summary>λ₀ and H₀, at the start of the horizon.</summary>
    internal Position InitialPosition => new(Attacks.Initial, Economics.InitialLevel);

    /// <summary>The intensity to expect at the horizon, which stands for an ordinary one.</summary>
    internal double OrdinaryIntensity =>
        Attacks.ExpectedIntensity(Attacks.Initial, Economics.HorizonYears);

    /// <summary>The standard deviation of the intensity at the horizon.</summary>
    internal double IntensityDeviation =>
        Math.Sqrt(Attacks.IntensityVariance(Attacks.Initial, Economics.HorizonYears));

    private double BreachesPerYear =>
        Quadrature.Graded(Economics.HorizonYears, BreachRateWithoutInvestment)
        / Economics.HorizonYears;

    /// <summary>
    /// The same model, with the mean loss that gives this <see cref="AnnualLoss"/>.
    /// </summary>
    public InvestmentModel WithAnnualLoss(double annualLoss)
    {
        var meanLoss = annualLoss == 0 ? 0 : annualLoss / BreachesPerYear;
        return this with { Economics = Economics with { MeanLoss = meanLoss } };
    }

    /// <summary>η̄(v − S(h)), the loss that a level avoids in each attack.</summary>
    internal double AvoidedLossPerAttack(double level) =>
        Economics.MeanLoss * (Breach.Vulnerability - Breach.Probability(level));

    /// <summary>
    /// The paper's lower bound on V: the net benefit of just holding the level against
    /// depreciation.
    /// </summary>
    internal double LowerBound(double time, double intensity, double level)
    {
        var yearsLeft = Economics.HorizonYears - time;
        var avoided = AvoidedLossPerAttack(level) * Attacks.ExpectedAttacks(intensity, yearsLeft);
        var upkeep = Economics.Cost(Economics.Depreciation * level) * yearsLeft;
        return avoided - upkeep + Economics.TerminalValue(level);
    }

    /// <summary>
    /// Throws <see cref="InvalidDataException"/> naming the first number that is out of range.
    /// </summary>
    internal InvestmentModel Validated()
    {
        if (ModelParameter.FirstFault(this) is { } fault)
        {
            throw new InvalidDataException(fault.Message);
        }

        return this;
    }

    private double BreachRateWithoutInvestment(double time)
    {
        var level = Economics.LevelAfter(Economics.InitialLevel, rate: 0, time);
        return Breach.Probability(level) * Attacks.ExpectedIntensity(Attacks.Initial, time);
    }
}
