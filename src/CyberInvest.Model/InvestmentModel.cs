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

    private double BreachesPerYear =>
        Quadrature.Graded(Economics.HorizonYears, t =>
            Breach.Probability(Economics.LevelAfter(Economics.InitialLevel, 0, t))
            * Attacks.ExpectedIntensity(Attacks.Initial, t)
        ) / Economics.HorizonYears;

    /// <summary>
    /// The same model, with the mean loss that gives this <see cref="AnnualLoss"/>.
    /// </summary>
    public InvestmentModel WithAnnualLoss(double annualLoss) =>
        this with
        {
            Economics = Economics with
            {
                MeanLoss = annualLoss == 0 ? 0 : annualLoss / BreachesPerYear,
            },
        };

    /// <summary>
    /// The paper's lower bound on V: the net benefit of just holding the level against
    /// depreciation.
    /// </summary>
    internal double LowerBound(double time, double intensity, double level)
    {
        var left = Economics.HorizonYears - time;
        var avoided =
            Economics.MeanLoss
            * (Breach.Vulnerability - Breach.Probability(level))
            * Attacks.ExpectedAttacks(intensity, left);
        return avoided
            - (Economics.Cost(Economics.Depreciation * level) * left)
            + Economics.TerminalValue(level);
    }

    /// <summary>
    /// Throws <see cref="InvalidDataException"/> naming the first number that is out of range.
    /// </summary>
    internal InvestmentModel Validated() =>
        ModelParameter.FirstFault(this) is { } fault
            ? throw new InvalidDataException(fault.Message)
            : this;
}
