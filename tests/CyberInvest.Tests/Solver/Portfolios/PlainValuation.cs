using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Tests.Solver.Portfolios;

/// <summary>
/// Values an uninsured schedule straight from the model's equations, with none of the planner's
/// code: by the midpoint rule on parts of each cell, with slopes taken by differences.
/// </summary>
internal sealed class PlainValuation
{
    private const int PartsPerCell = 4;

    private readonly Portfolio _portfolio;
    private readonly PortfolioSchedule _schedule;
    private readonly List<Part> _parts = [];
    private readonly double[] _lastLevels;
    private readonly double[] _weights;

    public PlainValuation(Portfolio portfolio, PortfolioSchedule schedule)
    {
        _portfolio = portfolio;
        _schedule = schedule;
        _weights =
        [
            .. portfolio.Threats.Select(threat =>
                portfolio.Risk.MeanWeight(threat.Loss, InsuranceOffer.None)
            ),
        ];
        Dictionary<double, AttackForecaster> forecasters = [];
        var excitation = portfolio.Attacks.InitialExcitation;
        var levels = portfolio.InitialLevels.ToArray();
        for (var cell = 0; cell < Cells; cell++)
        {
            var years = (schedule.Edges[cell + 1] - schedule.Edges[cell]) / PartsPerCell;
            if (!forecasters.TryGetValue(years, out var forecaster))
            {
                forecaster = portfolio.Attacks.Forecaster(years);
                forecasters[years] = forecaster;
            }

            for (var part = 0; part < PartsPerCell; part++)
            {
                var middle = schedule.Edges[cell] + ((part + 0.5) * years);
                var attacks = forecaster.ExpectedAttacks(excitation);
                _parts.Add(new Part(cell, middle, years, attacks, Later(levels, cell, years / 2)));
                excitation = forecaster.ExpectedExcitation(excitation);
                levels = Later(levels, cell, years);
            }
        }

        _lastLevels = levels;
    }

    public int Cells => _schedule.Edges.Count - 1;

    private PortfolioEconomics Economics => _portfolio.Economics;

    public double Total()
    {
        var outlay = _parts.Sum(part =>
            Discount(part.Middle) * (Loss(part, part.Levels) + (part.Years * CostRate(part.Cell)))
        );
        var left = _lastLevels.Sum(level => Math.Pow(level, Economics.TerminalExponent));
        return outlay - (Discount(_schedule.Years) * Economics.TerminalWeight * left);
    }

    public double CostRate(int cell) =>
        _portfolio.Controls.Select((control, i) => control.Cost(_schedule.RatesIn(cell)[i])).Sum();

    /// <summary>
    /// By cell, what one more unit of a control returns for each unit that it costs.
    /// </summary>
    public double[] Returns(int index)
    {
        var control = _portfolio.Controls[index];
        var worth = 0.0;
        if (Economics.TerminalWeight > 0)
        {
            var power = Math.Pow(_lastLevels[index], Economics.TerminalExponent - 1);
            var slope = Economics.TerminalWeight * Economics.TerminalExponent * power;
            worth = Discount(_schedule.Years) * slope;
        }

        var gains = new double[Cells];
        var costs = new double[Cells];
        foreach (var part in Enumerable.Reverse(_parts))
        {
            var step = 1e-6 * (control.HalfCost.Mean + part.Levels[index]);
            double[] higher = [.. part.Levels];
            higher[index] += step;
            var saving =
                Discount(part.Middle) * (Loss(part, part.Levels) - Loss(part, higher)) / step;
            var kept = Math.Exp(-control.Depreciation * part.Years / 2);
            var rate = _schedule.RatesIn(part.Cell)[index];

            gains[part.Cell] += (worth * kept) + (saving / 2);
            costs[part.Cell] += Discount(part.Middle) * (1 + (control.AdjustmentCost * rate));
            worth = ((worth * kept) + saving) * kept;
        }

        return [.. gains.Zip(costs, (gain, cost) => gain / cost)];
    }

    private double Discount(double time) => Math.Exp(-Economics.DiscountRate * time);

    private double Loss(Part part, double[] levels)
    {
        var loss = 0.0;
        for (var index = 0; index < _weights.Length; index++)
        {
            var intensity = part.Attacks[index] / part.Years;
            var rate = _portfolio.IncidentRate(index, intensity, SmallVector.Of(levels));
            loss += part.Years * rate * _weights[index];
        }

        return loss;
    }

    private double[] Later(double[] levels, int cell, double years) =>
        [
            .. _portfolio.Controls.Select(
                (control, i) =>
                    LevelStep
                        .Over(years, control.Depreciation)
                        .Apply(levels[i], _schedule.RatesIn(cell)[i])
            ),
        ];

    private sealed record Part(
        int Cell,
        double Middle,
        double Years,
        SmallVector Attacks,
        double[] Levels
    );
}
