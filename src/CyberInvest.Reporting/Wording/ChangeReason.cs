using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>Says why a control's rate has changed between two positions.</summary>
/// <remarks>
/// The rate follows the loss that one more unit of the control would avoid. The change in that loss
/// is split among the threats, the control's own level and the other levels. The largest part that
/// points the way the rate went is the reason.
/// </remarks>
internal sealed class ChangeReason(Portfolio portfolio, int control, Position before, Position now)
{
    // A part that explains less of the change than this is no reason for it.
    private const double LeastShareExplained = 0.2;

    // Rates that are held to the budget may cost a little less than it.
    private const double ShareOfBudgetThatBinds = 0.98;

    private readonly Control _control = portfolio.Controls[control];
    private readonly SmallVector _busyBefore = ComingWeek
        .Of(portfolio)
        .TimesUsual(before.Excitation);
    private readonly SmallVector _busyNow = ComingWeek.Of(portfolio).TimesUsual(now.Excitation);

    private bool IsRise => now.Rates[control] > before.Rates[control];

    /// <summary>Null if nothing explains it.</summary>
    public string? Describe()
    {
        var direction = IsRise ? 1 : -1;
        var largest = Parts().MaxBy(part => direction * part.Change);
        var explained = direction * largest!.Change / AvoidedLoss(_busyBefore, before.Levels);
        if (explained >= LeastShareExplained * ChangeInMarginalCost())
        {
            return largest.Words;
        }

        if (IsAtBudget(before) || IsAtBudget(now))
        {
            return IsRise ? "the budget has room for it" : "other controls need the budget more";
        }

        var isTailingOff = !IsRise && now.YearsIntoPeriod > before.YearsIntoPeriod;
        return isTailingOff ? "the planning period is running out" : null;
    }

    private IEnumerable<Part> Parts()
    {
        for (var threat = 0; threat < portfolio.Threats.Length; threat++)
        {
            var change =
                AvoidedLoss(threat, _busyNow, now.Levels)
                - AvoidedLoss(threat, _busyBefore, now.Levels);
            var name = portfolio.Threats[threat].Name;
            var busy = PortfolioWording.AgainstUsual(name, _busyNow[threat]);
            var earlier = Figures.Rounded(_busyBefore[threat], 2);
            yield return new Part($"{busy}, from {earlier}×", change);
        }

        var levels = before.Levels.ToArray();
        levels[control] = now.Levels[control];
        var withOwnLevel = AvoidedLoss(_busyBefore, SmallVector.Of(levels));
        var level = Figures.Money(now.Levels[control], portfolio.Economics.Unit);
        yield return new Part(
            IsRise ? $"its level has worn down to {level}" : $"its level has reached {level}",
            withOwnLevel - AvoidedLoss(_busyBefore, before.Levels)
        );
        yield return new Part(
            IsRise ? "other controls have worn down" : "other controls now stop more",
            AvoidedLoss(_busyBefore, now.Levels) - withOwnLevel
        );
    }

    /// <summary>
    /// A plan invests until one more unit costs what it is worth. So this share is also how much
    /// that worth has changed.
    /// </summary>
    private double ChangeInMarginalCost()
    {
        var change = Math.Abs(now.Rates[control] - before.Rates[control]);
        var marginalCost = 1 + (_control.AdjustmentCost * before.Rates[control]);
        return _control.AdjustmentCost * change / marginalCost;
    }

    private bool IsAtBudget(Position position)
    {
        var cost = portfolio
            .Controls.Index()
            .Sum(pair => pair.Item.Cost(position.Rates[pair.Index]));
        return cost >= ShareOfBudgetThatBinds * portfolio.Economics.Budget;
    }

    private double AvoidedLoss(SmallVector busy, SmallVector levels) =>
        Enumerable
            .Range(0, portfolio.Threats.Length)
            .Sum(threat => AvoidedLoss(threat, busy, levels));

    /// <summary>The threat's yearly loss that one more unit of the control would avoid.</summary>
    private double AvoidedLoss(int index, SmallVector busy, SmallVector levels)
    {
        var threat = portfolio.Threats[index];
        var stops = _control.ShareStopped(threat.Name);
        if (stops == 0)
        {
            return 0;
        }

        var halfCost = _control.HalfCost.Mean;
        var slope = stops * halfCost / Math.Pow(halfCost + levels[control], 2);
        var shareAvoided = slope / _control.ShareLetThrough(threat.Name, levels[control]);
        var incidents = portfolio.IncidentRate(
            index,
            busy[index] * portfolio.UsualRates[index],
            levels
        );
        return shareAvoided * incidents * threat.Loss.Mean;
    }

    private sealed record Part(string Words, double Change);
}
