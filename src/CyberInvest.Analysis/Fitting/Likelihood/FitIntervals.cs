using CyberInvest.Model;

namespace CyberInvest.Analysis;

internal readonly record struct Interval(double Low, double High);

/// <summary>
/// 95% profile-likelihood intervals: the extent of all processes whose log-likelihood is within
/// 1.92 of the best.
/// </summary>
internal sealed record FitIntervals(
    Interval Baseline,
    Interval Decay,
    Interval Jump,
    Interval BranchingRatio
)
{
    private const double Drop = 3.841458820694124 / 2;
    private const double Bartlett = 10;
    private const double ManyLifetimes = 1000;

    // The search only approaches a baseline of zero.
    private const double Negligible = 1e-6;

    // Nodes across the region in each direction; the extents they find are short by under 1% of the
    // width.
    private const int Nodes = 16;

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
        // A log that spans few cluster lifetimes 1/(ξ − β) needs two corrections. It may have
        // started inside a cluster, so the rate before it is one more unknown. And it understates
        // clustering, so the drop for the baseline and the ratio is stretched by Bartlett's 1 +
        // c/(sample size), with c set by simulation.
        var lifetimes =
            reported.Jump == 0 ? double.PositiveInfinity : history.Length * best.Process.Reversion;
        var fits = (lifetimes < ManyLifetimes ? RatesBefore : [])
            .Select(times => history with { RateBefore = times * history.Rate })
            .Select(other => (History: other, Best: MaximumLikelihood.Find(other)))
            .Prepend((History: history, Best: best))
            .ToList();
        var top = fits.Max(fit => fit.Best.Gain);
        AttackProcess[] Within(double drop) =>
            [
                .. fits.Where(fit => fit.Best.Gain >= top - drop)
                    .SelectMany(fit => Region(fit.History, fit.Best, top - drop)),
                .. reported.Jump == 0 ? Poisson(history, best) : [],
                reported,
            ];

        var plain = Within(Drop);
        var stretch = 1 + Math.Min(1, Bartlett / (lifetimes * history.Streams.Count));
        var stretched = lifetimes < ManyLifetimes ? Within(Drop * stretch) : plain;
        return new(
            Extent(stretched, process =>
                process.Baseline < Negligible * reported.Baseline ? 0 : process.Baseline
            ),
            Extent(plain, process => process.Decay),
            Extent(plain, process => Math.Min(process.Jump, process.Decay)),
            Extent(stretched, process => Math.Min(process.BranchingRatio, 1))
        );
    }

    private static Interval Extent(AttackProcess[] region, Func<AttackProcess, double> of) =>
        new(region.Min(of), region.Max(of));

    private static AttackProcess[] Region(
        AttackHistory history,
        MaximumLikelihood best,
        double floor
    )
    {
        var slice = new DecaySlice(history);
        bool Reaches(double logDecay)
        {
            slice.MoveTo(Math.Exp(logDecay));
            return slice.Gain(slice.BestShare()) >= floor;
        }

        double[] scanned = [.. best.Decays.Select(decay => Math.Log(decay))];
        double[] within = [.. scanned.Where(Reaches).Append(Math.Log(best.Process.Decay)).Order()];
        var low = Edge(Reaches, within[0], scanned.LastOrDefault(x => x < within[0], within[0]));
        var high = Edge(
            Reaches,
            within[^1],
            scanned.FirstOrDefault(x => x > within[^1], within[^1])
        );

        return
        [
            .. within
                .Concat(Across(low, high))
                .SelectMany(logDecay => Outline(slice, Math.Exp(logDecay), floor)),
        ];
    }

    // A Poisson process has any decay at all.
    private static AttackProcess[] Poisson(AttackHistory history, MaximumLikelihood best)
    {
        var rates = Scaled(new DecaySlice(history), share: 0, Drop);
        return
        [
            rates[0] with
            {
                Decay = best.Decays[0],
            },
            rates[1] with
            {
                Decay = best.Decays[^1],
            },
        ];
    }

    private static AttackProcess[] Outline(DecaySlice slice, double decay, double floor)
    {
        slice.MoveTo(decay);
        var best = slice.BestShare();
        bool Reaches(double share) => share < 1 && slice.Gain(share) >= floor;
        return !Reaches(best)
            ? []
            :
            [
                .. Across(Edge(Reaches, best, 0), Edge(Reaches, best, 1))
                    .SelectMany(share => Scaled(slice, share, slice.Gain(share) - floor)),
            ];
    }

    // The lowest and highest scale that cost no more than the slack.
    private static AttackProcess[] Scaled(DecaySlice slice, double share, double slack) =>
        Array.ConvertAll([0.0, 4.0], far =>
            slice.Process(share, Edge(scale => slice.ScaleCost(scale) <= slack, 1, far))
        );

    // Denser toward the ends, as the points of an ellipse are.
    private static IEnumerable<double> Across(double low, double high) =>
        Enumerable
            .Range(0, Nodes + 1)
            .Select(i => low + ((high - low) * (1 - double.CosPi((double)i / Nodes)) / 2));

    // The last point from inside toward outside that holds, to a thousandth of the way there.
    private static double Edge(Func<double, bool> holds, double inside, double outside)
    {
        if (holds(outside))
        {
            return outside;
        }

        var start = inside;
        for (
            var halving = 0;
            halving < 30 && Math.Abs(outside - inside) > 1e-3 * Math.Abs(inside - start);
            halving++
        )
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = holds(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }
}
