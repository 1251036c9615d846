namespace CyberInvest.Analysis;

/// <summary>
/// What planning again after every attack adds to the figures of the best fixed schedule.
/// </summary>
/// <param name="Gain">To its net benefit.</param>
/// <param name="Spend">To its expected spend.</param>
/// <param name="Cost">To its expected full cost.</param>
/// <param name="Loss">To its expected loss.</param>
/// <param name="LossVariance">To the variance of its loss.</param>
internal readonly record struct ReactionEffect(
    double Gain,
    double Spend,
    double Cost,
    double Loss,
    double LossVariance
)
{
    public ReactionEffect Plus(ReactionEffect other, double times) =>
        new(
            Gain + (times * other.Gain),
            Spend + (times * other.Spend),
            Cost + (times * other.Cost),
            Loss + (times * other.Loss),
            LossVariance + (times * other.LossVariance)
        );
}
