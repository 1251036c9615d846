namespace CyberInvest.Analysis;

/// <summary>How much better one model did than another, over separate parts of a log.</summary>
/// <param name="Total">The sum of the parts' gains.</param>
/// <param name="Error">Its standard error, from how the parts differ.</param>
internal readonly record struct HeldOutGain(double Total, double Error)
{
    public static HeldOutGain Of(IReadOnlyList<double> gains)
    {
        if (gains.Count < 2)
        {
            return new HeldOutGain(gains.Sum(), double.PositiveInfinity);
        }

        var mean = gains.Average();
        var variance = gains.Sum(gain => (gain - mean) * (gain - mean)) / (gains.Count - 1);
        return new HeldOutGain(gains.Sum(), Math.Sqrt(variance * gains.Count));
    }

    public static HeldOutGain Between(double[] better, double[] worse) =>
        Of([.. better.Select((score, part) => score - worse[part])]);

    /// <summary>Whether it is too even to have come from a few bursts.</summary>
    public bool Exceeds(double standardErrors) => Total > standardErrors * Error;
}
