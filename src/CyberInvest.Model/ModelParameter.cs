using System.Globalization;
using static CyberInvest.Model.ValidRange;

namespace CyberInvest.Model;

/// <summary>What is wrong with a model, and the key whose line to point at.</summary>
internal sealed record ParameterFault(string Key, string Message);

/// <summary>
/// One number of the model: its key in the model file, its valid range, and how to read and replace
/// it.
/// </summary>
internal sealed record ModelParameter(
    string Table,
    string Key,
    ValidRange Valid,
    Func<InvestmentModel, double?> Get,
    Func<InvestmentModel, double, InvestmentModel> With,
    bool Required = true
)
{
    public static IReadOnlyList<ModelParameter> All { get; } =
    [
        OfAttacks("baseline", Positive, a => a.Baseline, (a, x) => a with { Baseline = x }),
        OfAttacks("decay", Positive, a => a.Decay, (a, x) => a with { Decay = x }),
        OfAttacks("jump", NotNegative, a => a.Jump, (a, x) => a with { Jump = x }),
        OfAttacks("initial", NotNegative, a => a.Initial, (a, x) => a with { Initial = x })
            .Optional(),
        OfBreach(
            "class",
            BreachClassNumber,
            b => (int)b.Class,
            (b, x) => b with { Class = (BreachClass)(int)x }
        ),
        OfBreach(
            "vulnerability",
            Probability,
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
            Horizon,
            e => e.HorizonYears,
            (e, x) => e with { HorizonYears = x }
        ),
        OfEconomics("unit_cost", NotNegative, e => e.UnitCost, (e, x) => e with { UnitCost = x })
            .Optional(),
        OfEconomics(
                "loss_variance",
                Variance,
                e => e.LossVariance,
                (e, x) => e with { LossVariance = x }
            )
            .Optional(),
        OfEconomics(
                "initial_level",
                NotNegative,
                e => e.InitialLevel,
                (e, x) => e with { InitialLevel = x }
            )
            .Optional(),
        OfEconomics(
                "terminal_weight",
                NotNegative,
                e => e.TerminalWeight,
                (e, x) => e with { TerminalWeight = x }
            )
            .Optional(),
        OfEconomics(
                "terminal_exponent",
                ConcaveExponent,
                e => e.TerminalExponent,
                (e, x) => e with { TerminalExponent = x }
            )
            .Optional(),
        OfEconomics("max_rate", Positive, e => e.MaxRate, (e, x) => e with { MaxRate = x })
            .Optional(),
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

    public static ParameterFault? FirstFault(InvestmentModel model)
    {
        foreach (var parameter in All)
        {
            var value = parameter.Get(model);
            if (value is not null && parameter.Fault(value.Value) is { } message)
            {
                return new ParameterFault(parameter.Key, message);
            }
        }

        var jump = model.Attacks.Jump;
        var decay = model.Attacks.Decay;
        if (jump < decay)
        {
            return null;
        }

        var explosive = string.Create(
            CultureInfo.InvariantCulture,
            $"jump = {jump} is not below decay = {decay}, so attacks would multiply without end. "
                + $"It must be from 0 to less than {decay}."
        );
        return new ParameterFault("jump", explosive);
    }

    /// <summary>What is wrong with a value, or null if it is in range.</summary>
    public string? Fault(double value)
    {
        if (Valid.Holds(value))
        {
            return null;
        }

        return FormattableString.Invariant(
            $"{Key} = {value} is out of range. It must be {Valid.Words}."
        );
    }

    private static ModelParameter OfAttacks(
        string key,
        ValidRange valid,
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
        ValidRange valid,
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
        ValidRange valid,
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

    private ModelParameter Optional() => this with { Required = false };
}
