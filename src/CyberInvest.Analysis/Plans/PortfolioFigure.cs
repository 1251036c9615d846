using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// One of the figures that a user must estimate, and the way to try another value.
/// </summary>
/// <param name="Path">Its full key in the file.</param>
/// <param name="Value">What the file says. For a loss, it is the mean.</param>
/// <param name="SetTo">Gives a portfolio in which it has one exact value.</param>
internal sealed record PortfolioFigure(
    string Path,
    Uncertain Value,
    Func<Portfolio, double, Portfolio> SetTo
)
{
    /// <summary>Whether it lies from 0 to 1.</summary>
    public bool IsShare { get; init; }

    /// <summary>Whether a value of 0 has a meaning.</summary>
    public bool MayBeZero { get; init; } = true;

    /// <summary>What <see cref="Allows"/> asks of a value, in words.</summary>
    public string Rule
    {
        get
        {
            if (IsShare)
            {
                return "from 0 to 1";
            }

            return MayBeZero ? "0 or more" : "above 0";
        }
    }

    /// <summary>Each threat's and then each control's, in the file's order.</summary>
    public static IReadOnlyList<PortfolioFigure> AllOf(Portfolio portfolio) =>
        [
            .. portfolio.Threats.SelectMany(OfThreat),
            .. portfolio.Controls.SelectMany((_, control) => OfControl(portfolio, control)),
        ];

    /// <summary>Those that the file gives as intervals.</summary>
    public static IReadOnlyList<PortfolioFigure> IntervalsOf(Portfolio portfolio) =>
        [.. AllOf(portfolio).Where(figure => figure.Value.IsInterval)];

    public bool Allows(double value)
    {
        var isHighEnough = MayBeZero ? value >= 0 : value > 0;
        return isHighEnough && value <= (IsShare ? 1 : double.MaxValue);
    }

    /// <summary>
    /// The same figure, with an interval that reaches a share to each side of it.
    /// </summary>
    public PortfolioFigure Within(double share)
    {
        var low = Value.Mean * (1 - share);
        var high = Value.Mean * (1 + share);
        return this with
        {
            Value = IsShare ? Uncertain.Share(low, Math.Min(high, 1)) : Uncertain.Amount(low, high),
        };
    }

    private static IEnumerable<PortfolioFigure> OfThreat(PortfolioThreat threat, int index)
    {
        yield return Figure("incidents_per_year", threat.IncidentsPerYear, (old, value) =>
            old with
            {
                IncidentsPerYear = Uncertain.Exactly(value),
            }
        );

        var loss = Figure("loss", Uncertain.Exactly(threat.Loss.Mean), (old, value) =>
            old with
            {
                Loss = old.Loss.Scaled(value / old.Loss.Mean),
            }
        );
        yield return loss with
        {
            MayBeZero = false,
        };

        PortfolioFigure Figure(
            string key,
            Uncertain stated,
            Func<PortfolioThreat, double, PortfolioThreat> set
        )
        {
            return new PortfolioFigure(FigurePath.Of("threats", threat.Name, key), stated, SetTo);

            Portfolio SetTo(Portfolio old, double value) =>
                old with
                {
                    Threats = old.Threats.SetItem(index, set(old.Threats[index], value)),
                };
        }
    }

    private static IEnumerable<PortfolioFigure> OfControl(Portfolio portfolio, int index)
    {
        var control = portfolio.Controls[index];
        var halfCost = Figure(["half_cost"], control.HalfCost, (old, value) =>
            old with
            {
                HalfCost = Uncertain.Exactly(value),
            }
        );
        yield return halfCost with
        {
            MayBeZero = false,
        };

        yield return Figure(
            ["depreciation"],
            Uncertain.Exactly(control.Depreciation),
            (old, value) => old with { Depreciation = value }
        );

        var threats = portfolio.Threats.Select(threat => threat.Name);
        foreach (var threat in threats.Where(control.Stops.ContainsKey))
        {
            var stops = Figure(["stops", threat], control.Stops[threat], (old, value) =>
                old with
                {
                    Stops = old.Stops.SetItem(threat, Uncertain.Exactly(value)),
                }
            );
            yield return stops with
            {
                IsShare = true,
            };
        }

        PortfolioFigure Figure(string[] keys, Uncertain stated, Func<Control, double, Control> set)
        {
            var path = FigurePath.Of(["controls", control.Name, .. keys]);
            return new PortfolioFigure(path, stated, SetTo);

            Portfolio SetTo(Portfolio old, double value) =>
                old with
                {
                    Controls = old.Controls.SetItem(index, set(old.Controls[index], value)),
                };
        }
    }
}
