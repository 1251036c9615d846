using CyberInvest.Model;

namespace CyberInvest.Analysis;

internal readonly record struct Interval(double Low, double High)
{
    public bool Holds(double value) => Low <= value && value <= High;
}

/// <summary>95% profile-likelihood intervals: the extent of all processes whose log-likelihood is within 1.92 of the best.</summary>
internal sealed record FitIntervals(Interval Baseline, Interval Decay, Interval Jump, Interval BranchingRatio)
{
    private const double Drop = 3.841458820694124 / 2;

    // Nodes across the region in each direction; the extents they find are short by under 1% of the width.
    private const int Nodes = 16;

    /// <summary>The intervals around the process that is reported, which may be simpler than the most likely one.</summary>
    public static FitIntervals Of(AttackHistory history, MaximumLikelihood best, AttackProcess reported)
    {
        var slice = new DecaySlice(history);
        var floor = best.Gain - Drop;
        bool Reaches(double logDecay)
        {
            slice.MoveTo(Math.Exp(logDecay));
            return slice.Gain(slice.BestShare()) >= floor;
        }

        double[] scanned = [.. best.Decays.Select(decay => Math.Log(decay))];
        double[] within = [.. scanned.Where(Reaches).Append(Math.Log(best.Process.Decay)).Order()];
        var low = Edge(Reaches, within[0], scanned.LastOrDefault(x => x < within[0], within[0]));
        var high = Edge(Reaches, within[^1], scanned.FirstOrDefault(x => x > within[^1], within[^1]));

        var region = within.Concat(Across(low, high)).SelectMany(logDecay => Outline(slice, Math.Exp(logDecay), floor));
        if (reported.Jump == 0)
        {
            // A Poisson process has any decay at all.
            region = region.Concat(new[] { best.Decays[0], best.Decays[^1] }.SelectMany(decay => Scaled(slice, 0, Drop)
                .Select(process => process with { Decay = decay })));
        }

        AttackProcess[] outline = [.. region, best.Process, reported];
        Interval Extent(Func<AttackProcess, double> of) => new(outline.Min(of), outline.Max(of));
        return new(
            Extent(process => process.Baseline),
            Extent(process => process.Decay),
            Extent(process => Math.Min(process.Jump, process.Decay)),
            Extent(process => Math.Min(process.BranchingRatio, 1)));
    }

    private static AttackProcess[] Outline(DecaySlice slice, double decay, double floor)
    {
        slice.MoveTo(decay);
        var best = slice.BestShare();
        bool Reaches(double share) => share < 1 && slice.Gain(share) >= floor;
        return !Reaches(best) ? [] :
            [.. Across(Edge(Reaches, best, 0), Edge(Reaches, best, 1)).SelectMany(share => Scaled(slice, share, slice.Gain(share) - floor))];
    }

    // The lowest and highest scale that cost no more than the slack.
    private static AttackProcess[] Scaled(DecaySlice slice, double share, double slack) =>
        Array.ConvertAll([0.0, 4.0], far => slice.Process(share, Edge(scale => slice.ScaleCost(scale) <= slack, 1, far)));

    // Denser toward the ends, as the points of an ellipse are.
    private static IEnumerable<double> Across(double low, double high) =>
        Enumerable.Range(0, Nodes + 1).Select(i => low + ((high - low) * (1 - double.CosPi((double)i / Nodes)) / 2));

    // The last point from inside toward outside that holds, to a thousandth of the way there.
    private static double Edge(Func<double, bool> holds, double inside, double outside)
    {
        if (holds(outside))
        {
            return outside;
        }

        var start = inside;
        for (var halving = 0; halving < 30 && Math.Abs(outside - inside) > 1e-3 * Math.Abs(inside - start); halving++)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = holds(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }
}
