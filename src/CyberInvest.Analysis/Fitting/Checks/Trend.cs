using MathNet.Numerics;
using MathNet.Numerics.LinearRegression;

namespace CyberInvest.Analysis;

/// <summary>
/// A lasting change in the attack rate, described by the date that best splits the log in two.
/// </summary>
/// <param name="Date">The split.</param>
/// <param name="Before">Attacks a year on one entity before it.</param>
/// <param name="After">The same after it.</param>
internal sealed record Trend(DateTimeOffset Date, double Before, double After)
{
    private const double SmallestChange = 1.2;
    private const int Parts = 64;

    // A Brownian bridge strays this far once in a thousand times.
    private const double BridgeThreshold = 1.95;

    // Log-likelihood units. The simulations in docs/fitting.md measure how often clean logs pass
    // it.
    private const double GainThreshold = 8;

    // Higher, because a trend on its own takes a chance cluster at face value.
    private const double AloneThreshold = 25;

    /// <summary>
    /// Short clusters cannot follow a trend, so it shows in what they leave unexplained. Long ones
    /// follow it and leave nothing, so the fit is also repeated with baselines that follow the
    /// trend, to see whether one of them explains the log better.
    /// </summary>
    public static Trend? In(
        AttackHistory history,
        MaximumLikelihood best,
        FitDiagnostics diagnostics
    )
    {
        var split = BestSplit(history);
        var at = history.Times[split - 1];
        var rest = history.Length - history.Times[split - 1];
        var before = split / at;
        var after = (history.Count - split) / rest;
        var changed =
            Math.Max(before / after, after / before) >= SmallestChange
            && (
                Drifts(diagnostics.Counts(Parts))
                || Explains(history, best, [0, at, history.Length], [before, after])
                || Explains(
                    history,
                    best,
                    Generate.LinearSpaced(Parts + 1, 0, history.Length),
                    SmoothRates(history)
                )
            );
        return changed
            ? new(history.DateAt(at), before / history.Streams.Count, after / history.Streams.Count)
            : null;
    }

    // How many attacks come before the most likely step in a Poisson rate, with a twentieth of the
    // attacks or of the time on each side.
    private static int BestSplit(AttackHistory history) =>
        Enumerable
            .Range(1, history.Count - 1)
            .MaxBy(early =>
            {
                var late = history.Count - early;
                var share = history.Times[early - 1] / history.Length;
                var attackShare = early / (double)history.Count;
                var lopsided =
                    Math.Max(share, attackShare) < 0.05 || Math.Min(share, attackShare) > 0.95;
                return lopsided
                    ? double.NegativeInfinity
                    : (early * Math.Log(early / share)) + (late * Math.Log(late / (1 - share)));
            });

    private static bool Drifts(IReadOnlyList<PeriodCount> counts)
    {
        double[] surprises = [.. counts.Select(count => count.Observed - count.Expected)];

        // Differences between neighbours measure the noise of a poor fit without counting the drift
        // itself.
        var noise = surprises.Zip(surprises.Skip(1), (a, b) => (a - b) * (a - b) / 2).Sum();
        var variance = Math.Max(counts.Sum(count => count.Observed), noise);
        var mean = surprises.Average();
        var sum = 0.0;
        return surprises.Max(surprise => Math.Abs(sum += surprise - mean))
            > BridgeThreshold * Math.Sqrt(variance);
    }

    // A cubic in the logarithm of the rate, by Poisson regression.
    private static double[] SmoothRates(AttackHistory history)
    {
        // Half an attack in each part keeps the regression finite where the log is empty.
        var counts = Array.ConvertAll(history.CountInParts(history.Times, Parts), count =>
            count + 0.5
        );
        var powers = Generate.LinearSpacedMap(Parts, -1, 1, x => new[] { 1, x, x * x, x * x * x });
        var rates = counts;
        for (var round = 0; round < 8; round++)
        {
            var targets = Generate.Map2(counts, rates, (count, rate) =>
                Math.Log(rate) + (count / rate) - 1
            );
            var cubic = WeightedRegression.Weighted(powers, targets, rates);
            rates = Generate.Map(powers, row =>
                Math.Max(Math.Exp(Polynomial.Evaluate(row[1], cubic)), 0.01)
            );
        }

        return rates;
    }

    // Whether a baseline that follows the given rates between the given edges makes the log far
    // more likely, or else does on its own all that clustering did. The second case is steady
    // growth, which clusters that never die out imitate almost exactly.
    private static bool Explains(
        AttackHistory history,
        MaximumLikelihood best,
        double[] edges,
        double[] rates
    )
    {
        var mean =
            rates.Select((rate, part) => rate * (edges[part + 1] - edges[part])).Sum()
            / history.Length;
        int PartOf(double time) =>
            Math.Clamp(
                (Array.BinarySearch(edges, time) is var i && i < 0 ? ~i : i) - 1,
                0,
                rates.Length - 1
            );
        double[] shape =
        [
            .. history
                .Streams.SelectMany(stream => stream)
                .Select(time => rates[PartOf(time)] / mean),
        ];

        var alone = shape.Sum(Math.Log);
        return alone > Math.Max(best.Gain, best.AtLimit ? GainThreshold : AloneThreshold)
            || alone + MaximumLikelihood.Find(history with { BaselineShape = shape }).Gain
                > best.Gain + GainThreshold;
    }
}
