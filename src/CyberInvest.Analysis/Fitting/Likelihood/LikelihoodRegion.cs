using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// Traces the region of processes whose gain in log-likelihood reaches a floor: across the decays,
/// then across the shares at each decay, then to the two ends of the scale at each share.
/// </summary>
internal static class LikelihoodRegion
{
    // Nodes across the region in each direction; the extents they find are short by under 1% of the
    // width.
    private const int Nodes = 16;

    // Even five attacks rule out a rate this many times their own.
    private const double LargestScale = 4;

    // An edge is found to this share of its distance from the start.
    private const double EdgeTolerance = 1e-3;
    private const int MaxHalvings = 30;

    public static List<AttackProcess> Boundary(
        AttackHistory history,
        MaximumLikelihood best,
        double floor
    )
    {
        var slice = new DecaySlice(history);

        // All decays here are logarithms.
        double[] scanned = [.. best.Decays.Select(decay => Math.Log(decay))];
        double[] inside = [.. scanned.Where(Reaches).Append(Math.Log(best.Process.Decay)).Order()];
        var lowest = inside[0];
        var highest = inside[^1];
        var low = FindEdge(Reaches, lowest, scanned.LastOrDefault(x => x < lowest, lowest));
        var high = FindEdge(Reaches, highest, scanned.FirstOrDefault(x => x > highest, highest));

        var boundary = new List<AttackProcess>();
        foreach (var logDecay in inside.Concat(NodesBetween(low, high)))
        {
            slice.MoveTo(Math.Exp(logDecay));
            AddOutline(slice, floor, boundary);
        }

        return boundary;

        bool Reaches(double logDecay)
        {
            slice.MoveTo(Math.Exp(logDecay));
            return slice.Gain(slice.BestShare()) >= floor;
        }
    }

    /// <summary>The extremes of the Poisson processes, which may have any decay at all.</summary>
    public static AttackProcess[] PoissonCorners(
        AttackHistory history,
        MaximumLikelihood best,
        double drop
    )
    {
        var slice = new DecaySlice(history);
        var scales = ScalesWithin(slice, drop);
        var lowest = slice.Process(share: 0, scales.Low) with { Decay = best.Decays[0] };
        var highest = slice.Process(share: 0, scales.High) with { Decay = best.Decays[^1] };
        return [lowest, highest];
    }

    private static void AddOutline(DecaySlice slice, double floor, List<AttackProcess> boundary)
    {
        var bestShare = slice.BestShare();
        if (!Reaches(bestShare))
        {
            return;
        }

        var low = FindEdge(Reaches, bestShare, outside: 0);
        var high = FindEdge(Reaches, bestShare, outside: 1);
        foreach (var share in NodesBetween(low, high))
        {
            var scales = ScalesWithin(slice, slack: slice.Gain(share) - floor);
            boundary.Add(slice.Process(share, scales.Low));
            boundary.Add(slice.Process(share, scales.High));
        }

        bool Reaches(double share) => share < 1 && slice.Gain(share) >= floor;
    }

    // The scales that cost no more log-likelihood than the slack.
    private static Interval ScalesWithin(DecaySlice slice, double slack)
    {
        var low = FindEdge(IsAffordable, inside: 1, outside: 0);
        var high = FindEdge(IsAffordable, inside: 1, outside: LargestScale);
        return new Interval(low, high);

        bool IsAffordable(double scale) => slice.ScaleCost(scale) <= slack;
    }

    // Denser toward the ends, as the points of an ellipse are.
    private static IEnumerable<double> NodesBetween(double low, double high) =>
        Enumerable
            .Range(0, Nodes + 1)
            .Select(i => low + ((high - low) * (1 - double.CosPi((double)i / Nodes)) / 2));

    // The last point that holds on the way from inside to outside, by bisection.
    private static double FindEdge(Func<double, bool> holds, double inside, double outside)
    {
        if (holds(outside))
        {
            return outside;
        }

        var start = inside;
        for (var halving = 0; halving < MaxHalvings; halving++)
        {
            if (Math.Abs(outside - inside) <= EdgeTolerance * Math.Abs(inside - start))
            {
                break;
            }

            var middle = (inside + outside) / 2;
            if (holds(middle))
            {
                inside = middle;
            }
            else
            {
                outside = middle;
            }
        }

        return inside;
    }
}
