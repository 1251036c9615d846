using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// The strategies side by side over one horizon, for the paper's model or for a portfolio. A
/// portfolio's figures are totals over its threats and controls.
/// </summary>
internal interface IEvaluation
{
    string Unit { get; }

    double HorizonYears { get; }

    Position Start { get; }

    /// <summary>θ.</summary>
    double Loading { get; }

    /// <summary>In the order of <see cref="Strategy"/>.</summary>
    IReadOnlyList<StrategyResult> Strategies { get; }

    GainSplit Gain { get; }

    GordonLoeb GordonLoeb { get; }

    /// <summary>
    /// The net benefit of just holding the level; null when the cap does not allow that.
    /// </summary>
    double? LowerBound { get; }

    StrategyResult this[Strategy strategy] { get; }

    double OpeningRate(Strategy strategy);

    LossDistribution Losses(Strategy strategy);
}
