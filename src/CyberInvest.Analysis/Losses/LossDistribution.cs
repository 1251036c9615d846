namespace CyberInvest.Analysis;

/// <summary>The chance that the loss over the horizon is more than an amount.</summary>
internal readonly record struct Exceedance(double Loss, double Probability);

/// <summary>The total losses of the simulated horizons under one strategy.</summary>
internal sealed class LossDistribution(double[] sorted)
{
    // A point on the curve rests on at least this many horizons.
    private const int FewestBeyond = 10;

    private static readonly double[] Chances =
    [
        0.999,
        0.99,
        0.975,
        0.95,
        0.9,
        0.85,
        0.8,
        0.7,
        0.6,
        0.5,
        0.4,
        0.3,
        0.25,
        0.2,
        0.15,
        0.1,
        0.075,
        0.05,
        0.035,
        0.02,
        0.015,
        0.01,
        0.005,
        0.002,
        0.001,
        0.0005,
        0.0002,
        0.0001,
    ];

    /// <summary>The loss that is not exceeded with this confidence.</summary>
    public Estimate ValueAtRisk(double confidence)
    {
        var spread = Math.Sqrt(confidence * (1 - confidence) / sorted.Length);
        return new(
            Quantile(confidence),
            (Quantile(confidence + spread) - Quantile(confidence - spread)) / 2
        );
    }

    /// <summary>The mean loss in the worst 1 − <paramref name="confidence"/> of horizons.</summary>
    public Estimate TailValueAtRisk(double confidence)
    {
        var threshold = Quantile(confidence);
        var mean = 0.0;
        var square = 0.0;
        foreach (var loss in sorted.AsSpan(Rank(confidence)))
        {
            mean += (loss - threshold) / sorted.Length;
            square += (loss - threshold) * (loss - threshold) / sorted.Length;
        }

        return new Estimate(mean, Math.Sqrt((square - (mean * mean)) / sorted.Length))
            .Times(1 / (1 - confidence))
            .Plus(new(threshold));
    }

    /// <summary>In order of rising loss.</summary>
    public IReadOnlyList<Exceedance> ExceedanceCurve() =>
        [
            .. Chances
                .Where(chance => chance * sorted.Length >= FewestBeyond)
                .Select(chance => Quantile(1 - chance))
                .Distinct()
                .Select(loss => new Exceedance(
                    loss,
                    (sorted.Length - 1.0 - Array.LastIndexOf(sorted, loss)) / sorted.Length
                )),
        ];

    private double Quantile(double share) => sorted[Rank(share)];

    private int Rank(double share) =>
        Math.Clamp((int)Math.Ceiling((share * sorted.Length) - 1e-6) - 1, 0, sorted.Length - 1);
}
