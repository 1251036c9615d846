using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// 95% profile-likelihood intervals: the extent of all processes whose log-likelihood is within
/// 1.92 of the best.
/// </summary>
/// <remarks>
/// A log that spans few cluster lifetimes 1/(ξ − β) needs two corrections. It may have started
/// inside a cluster, so the rate before it is one more unknown. And it understates clustering, so
/// the drop for the baseline and the ratio is stretched by Bartlett's 1 + c/(sample size).
/// </remarks>
internal sealed record FitIntervals(
    Interval Baseline,
    Interval Decay,
    Interval Jump,
    Interval BranchingRatio
)
{
    // Half the 95th percentile of χ² with one degree of freedom.
    private const double Drop = 3.841458820694124 / 2;

    // Bartlett's c, set by simulation.
    private const double BartlettConstant = 10;

    // From here on the stretch is under 1%, and neither correction is made.
    private const double ManyLifetimes = 1000;

    // The search only approaches a baseline of zero, so this share of the estimate counts as zero.
    private const double NegligibleBaseline = 1e-6;

    // As multiples of the log's own rate.
    private static readonly double[] RatesBefore = [0.5, 1, 1.5, 2, 3];

    /// <summary>
    /// The intervals around the process that is reported, which may be simpler than the most likely
    /// one.
    /// </summary>
    public static FitIntervals Of(
        AttackHistory history,
        MaximumLikelihood best,
        AttackProcess reported
    )
    {
        var lifetimes = history.Length * best.Process.Reversion;
        var needsCorrections = reported.Jump != 0 && lifetimes < ManyLifetimes;

        List<Fit> fits = [new Fit(history, best)];
        if (needsCorrections)
        {
            foreach (var multiple in RatesBefore)
            {
                var underWay = history with { RateBefore = multiple * history.Rate };
                fits.Add(new Fit(underWay, MaximumLikelihood.Find(underWay)));
            }
        }

        var plain = ProcessesWithin(Drop, fits, reported);
        var stretched = plain;
        if (needsCorrections)
        {
            var stretch = 1 + Math.Min(1, BartlettConstant / (lifetimes * history.Streams.Count));
            stretched = ProcessesWithin(Drop * stretch, fits, reported);
        }

        return new FitIntervals(
            Baseline: Extent(stretched, BaselineOrZero),
            Decay: Extent(plain, process => process.Decay),
            Jump: Extent(plain, process => Math.Min(process.Jump, process.Decay)),
            BranchingRatio: Extent(stretched, process => Math.Min(process.BranchingRatio, 1))
        );

        double BaselineOrZero(AttackProcess process) =>
            process.Baseline < NegligibleBaseline * reported.Baseline ? 0 : process.Baseline;
    }

    private static List<AttackProcess> ProcessesWithin(
        double drop,
        List<Fit> fits,
        AttackProcess reported
    )
    {
        var floor = fits.Max(fit => fit.Best.Gain) - drop;
        var processes = fits.Where(fit => fit.Best.Gain >= floor)
            .SelectMany(fit => LikelihoodRegion.Boundary(fit.History, fit.Best, floor))
            .ToList();
        if (reported.Jump == 0)
        {
            processes.AddRange(
                LikelihoodRegion.PoissonCorners(fits[0].History, fits[0].Best, Drop)
            );
        }

        processes.Add(reported);
        return processes;
    }

    private static Interval Extent(List<AttackProcess> region, Func<AttackProcess, double> value) =>
        new(region.Min(value), region.Max(value));

    private sealed record Fit(AttackHistory History, MaximumLikelihood Best);
}
