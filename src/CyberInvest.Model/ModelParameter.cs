namespace CyberInvest.Model;

/// <summary>
/// One number of the model: its key in the model file, its valid range, and how to read and replace
/// it.
/// </summary>
internal sealed record ModelParameter(
    string Table,
    string Key,
    ModelParameter.Range Valid,
    Func<InvestmentModel, double?> Get,
    Func<InvestmentModel, double, InvestmentModel> With,
    bool Required = true
)
{
    // Far beyond any real figure, and small enough that squares and products stay finite.
    private const double Largest = 1e18;

    private static readonly Range Positive = new("above 0 (from 1e-18 to 1e18)", x =>
        x is >= 1 / Largest and <= Largest
    );
    private static readonly Range NotNegative = new("0 or more (at most 1e18)", x =>
        x is >= 0 and <= Largest
    );

    public static IReadOnlyList<ModelParameter> All { get; } =
    [
        OfAttacks("baseline", Positive, a => a.Baseline, (a, x) => a with { Baseline = x }),
        OfAttacks("decay", Positive, a => a.Decay, (a, x) => a with { Decay = x }),
        OfAttacks("jump", NotNegative, a => a.Jump, (a, x) => a with { Jump = x }),
        OfAttacks("initial", NotNegative, a => a.Initial, (a, x) => a with { Initial = x }) with
        {
            Required = false,
        },
        OfBreach(
            "class",
            new("1 or 2", x => x is 1 or 2),
            b => (int)b.Class,
            (b, x) => b with { Class = (BreachClass)(int)x }
        ),
        OfBreach(
            "vulnerability",
            new("from 0 to 1 (a probability: 65% is 0.65)", x => x is >= 0 and <= 1),
            b => b.Vulnerability,
            (b, x) => b with { Vulnerability = x }
        ),
        OfBreach("a", Positive, b => b.A, (b, x) => b with { A = x }),
        OfBreach(
            "b",
            Positive,
            b => b.Class == BreachClass.Power ? b.B : null,
            (b, x) => b with { B = x }
        ),
        OfEconomics("mean_loss", NotNegative, e => e.MeanLoss, (e, x) => e with { MeanLoss = x }),
        OfEconomics(
            "adjustment_cost",
            Positive,
            e => e.AdjustmentCost,
            (e, x) => e with { AdjustmentCost = x }
        ),
        OfEconomics(
            "depreciation",
            NotNegative,
            e => e.Depreciation,
            (e, x) => e with { Depreciation = x }
        ),
        OfEconomics(
            "horizon_years",
            new("from 0.001 to 100", x => x is >= 0.001 and <= 100),
            e => e.HorizonYears,
            (e, x) => e with { HorizonYears = x }
        ),
        .. new[]
        {
            OfEconomics(
                "unit_cost",
                NotNegative,
                e => e.UnitCost,
                (e, x) => e with { UnitCost = x }
            ),
            OfEconomics(
                "loss_variance",
                new("0 or more (at most 1e36)", x => x is >= 0 and <= Largest * Largest),
                e => e.LossVariance,
                (e, x) => e with { LossVariance = x }
            ),
            OfEconomics(
                "initial_level",
                NotNegative,
                e => e.InitialLevel,
                (e, x) => e with { InitialLevel = x }
            ),
            OfEconomics(
                "terminal_weight",
                NotNegative,
                e => e.TerminalWeight,
                (e, x) => e with { TerminalWeight = x }
            ),
            OfEconomics(
                "terminal_exponent",
                new("above 0 and at most 1", x => x is > 0 and <= 1),
                e => e.TerminalExponent,
                (e, x) => e with { TerminalExponent = x }
            ),
            OfEconomics("max_rate", Positive, e => e.MaxRate, (e, x) => e with { MaxRate = x }),
        }.Select(parameter => parameter with { Required = false }),
    ];

    /// <summary>
    /// The other way to state <c>mean_loss</c>. It depends on the rest of the model, so it is
    /// applied last.
    /// </summary>
    public static ModelParameter AnnualLoss { get; } =
        new(
            "economics",
            "annual_loss",
            NotNegative,
            m => m.AnnualLoss,
            (m, x) => m.WithAnnualLoss(x),
            Required: false
        );

    public static (string Key, string Message)? FirstFault(InvestmentModel model)
    {
        foreach (var parameter in All)
        {
            if (parameter.Get(model) is { } value && parameter.Fault(value) is { } message)
            {
                return (parameter.Key, message);
            }
        }

        var jump = model.Attacks.Jump;
        var decay = model.Attacks.Decay;
        return jump < decay
            ? null
            : (
                "jump",
                FormattableString.Invariant(
                    $"jump = {jump} is not below decay = {decay}, so attacks would multiply without end. It must be from 0 to less than {decay}."
                )
            );
    }

    public string? Fault(double value) =>
        Valid.Holds(value)
            ? null
            : FormattableString.Invariant(
                $"{Key} = {value} is out of range. It must be {Valid.Words}."
            );

    private static ModelParameter OfAttacks(
        string key,
        Range valid,
        Func<AttackProcess, double?> get,
        Func<AttackProcess, double, AttackProcess> with
    ) =>
        new(
            "attacks",
            key,
            valid,
            m => get(m.Attacks),
            (m, x) => m with { Attacks = with(m.Attacks, x) }
        );

    private static ModelParameter OfBreach(
        string key,
        Range valid,
        Func<Breach, double?> get,
        Func<Breach, double, Breach> with
    ) =>
        new(
            "breach",
            key,
            valid,
            m => get(m.Breach),
            (m, x) => m with { Breach = with(m.Breach, x) }
        );

    private static ModelParameter OfEconomics(
        string key,
        Range valid,
        Func<Economics, double?> get,
        Func<Economics, double, Economics> with
    ) =>
        new(
            "economics",
            key,
            valid,
            m => get(m.Economics),
            (m, x) => m with { Economics = with(m.Economics, x) }
        );

    internal sealed record Range(string Words, Func<double, bool> Holds);
}
