using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>Where the constant budget has led by some time, beside investing nothing.</summary>
internal readonly record struct BudgetProgress(
    double Level,
    double Spend,
    double Cost,
    double LevelWithoutInvestment
);

/// <summary>
/// The best constant rate, set anew at the start of each period from the level reached: holding the
/// first period's rate for ever would overspend, and flatter the policy. It ignores the attacks, so
/// all entities share it.
/// </summary>
internal sealed class ConstantBudget(InvestmentModel model)
{
    // A constant rate needs far fewer cells than one that varies.
    private const int Cells = 48;

    private readonly Economics _economics = model.Economics;
    private readonly Horizon _horizon = new(model.Economics.HorizonYears, isRolling: false);
    private readonly List<Period> _periods = [];

    /// <summary>The figures as long after the start as a position is.</summary>
    public BudgetProgress At(in Position position)
    {
        var index = (int)_horizon.PeriodsEnded(position);
        while (_periods.Count <= index)
        {
            _periods.Add(NextPeriod());
        }

        return Into(_periods[index], _horizon.YearsIntoPeriod(position.Time - position.Start));
    }

    private BudgetProgress Into(Period period, double years)
    {
        var step = LevelStep.Over(years, _economics.Depreciation);
        var opening = period.Opening;
        return new BudgetProgress(
            step.Apply(opening.Level, period.Rate),
            opening.Spend + (period.Rate * years),
            opening.Cost + (_economics.Cost(period.Rate) * years),
            step.Apply(opening.LevelWithoutInvestment, rate: 0)
        );
    }

    private Period NextPeriod()
    {
        var initialLevel = _economics.InitialLevel;
        var opening = new BudgetProgress(initialLevel, Spend: 0, Cost: 0, initialLevel);
        if (_periods.Count > 0)
        {
            opening = Into(_periods[^1], _economics.HorizonYears);
        }

        var elapsed = _periods.Count * _economics.HorizonYears;
        var intensity = model.Attacks.ExpectedIntensity(model.Attacks.Initial, elapsed);
        var best = BestSchedule.Constant(new Outlook(model, intensity, Cells), opening.Level);
        return new Period(best.Rates[0], opening);
    }

    private readonly record struct Period(double Rate, BudgetProgress Opening);
}
