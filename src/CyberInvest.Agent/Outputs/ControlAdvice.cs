using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>One control's part of a portfolio's recommendation.</summary>
public sealed record ControlAdvice
{
    internal ControlAdvice(Control control, int index, in Position position)
    {
        Name = control.Name;
        Rate = position.Rates[index];
        CostRate = control.Cost(Rate);
        Level = position.Levels[index];
        Spend = position.Spends[index];
    }

    /// <summary>Its name in the portfolio.</summary>
    public string Name { get; }

    /// <summary>The investment in it per year.</summary>
    public double Rate { get; }

    /// <summary>What that costs per year, the waste of haste included.</summary>
    public double CostRate { get; }

    /// <summary>Its level: the money invested, less wear.</summary>
    public double Level { get; }

    /// <summary>The total invested in it so far.</summary>
    public double Spend { get; }
}
