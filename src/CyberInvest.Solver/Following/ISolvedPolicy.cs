using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// A policy that was solved from a user's model and can be stored. This is all that an agent and
/// its host need of one, whether it is the paper's table or a portfolio's planner.
/// </summary>
internal interface ISolvedPolicy : IPolicy
{
    /// <summary>The portfolio that it was solved from, or null for the paper's model.</summary>
    Portfolio? Portfolio { get; }

    /// <summary>The name of the money unit.</summary>
    string Unit { get; }

    /// <summary>What counts as an attack.</summary>
    CountingRules Counting { get; }

    /// <summary>The names of the controls, in the order of a position's levels.</summary>
    IReadOnlyList<string> ControlNames { get; }

    /// <summary>An ordinary total rate: the yardstick for small rates.</summary>
    double TypicalRate { get; }

    /// <summary>What investing at these rates costs a year, the waste of haste included.</summary>
    double CostRate(SmallVector rates);

    /// <summary>The bytes of its file. A checkpoint knows its policy by their hash.</summary>
    byte[] Serialize();
}
