namespace CyberInvest.Analysis;

/// <summary>One strategy over the horizon.</summary>
/// <param name="Strategy">Which.</param>
/// <param name="NetBenefit">
/// Loss avoided compared with level zero, less the cost, plus the worth of the level left.
/// </param>
/// <param name="Spend">∫z dt.</param>
/// <param name="Cost">∫(δz + γz²/2) dt: the spend with its adjustment cost.</param>
/// <param name="ExpectedLoss">E[L].</param>
/// <param name="LossDeviation">σ(L).</param>
/// <param name="Premium">E[L] + θσ(L).</param>
internal sealed record StrategyResult(
    Strategy Strategy,
    double NetBenefit,
    Estimate Spend,
    Estimate Cost,
    Estimate ExpectedLoss,
    Estimate LossDeviation,
    Estimate Premium
);
