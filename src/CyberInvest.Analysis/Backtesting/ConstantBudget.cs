using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// The best constant rate, set anew at the start of each period from the level reached: holding the
/// first period's rate for ever would overspend, and flatter the policy. It ignores the attacks, so
/// all entities share it.
/// </summary>
internal sealed class ConstantBudget(InvestmentModel model)
{
    private const int Cells = 48;

    private readonly Economics _economics = model.Economics;
    private readonly List<Period> _periods = [];

    /// <summary>The level some years after the start, with this budget and with none.</summary>
    public (double Budgeted, double Neglected) Levels(double years)
    {
        var (period, into) = Find(years);

        // This runs for every attack, where the general form's series would cost more than the rest
        // of the backtest.
        var wear = _economics.Depreciation * into;
        var kept = Math.Exp(-wear);
        var bought = wear < 1e-5 ? into * (1 - (wear / 2)) : (1 - kept) / _economics.Depreciation;
        return ((period.Level * kept) + (period.Rate * bought), period.Neglected * kept);
    }

    public (double Spend, double Cost) Paid(double years)
    {
        var (period, into) = Find(years);
        return (
            period.Spend + (period.Rate * into),
            period.Cost + (_economics.Cost(period.Rate) * into)
        );
    }

    private (Period Period, double Into) Find(double years)
    {
        var index = (int)(years / _economics.HorizonYears);
        while (_periods.Count <= index)
        {
            _periods.Add(Next());
        }

        return (_periods[index], years - (index * _economics.HorizonYears));
    }

    private Period Next()
    {
        var horizon = _economics.HorizonYears;
        var elapsed = _periods.Count * horizon;
        var last = _periods.Count > 0 ? _periods[^1] : default;
        var level =
            _periods.Count > 0
                ? _economics.LevelAfter(last.Level, last.Rate, horizon)
                : _economics.InitialLevel;
        var outlook = new Outlook(
            model,
            model.Attacks.ExpectedIntensity(model.Attacks.Initial, elapsed),
            Cells
        );
        return new(
            BestSchedule.Constant(outlook, level).Rates[0],
            level,
            _economics.LevelAfter(_economics.InitialLevel, 0, elapsed),
            last.Spend + (last.Rate * horizon),
            last.Cost + (_economics.Cost(last.Rate) * horizon)
        );
    }

    /// <summary>A period's rate, and how things stood when it began.</summary>
    private readonly record struct Period(
        double Rate,
        double Level,
        double Neglected,
        double Spend,
        double Cost
    );
}
