namespace CyberInvest.Analysis;

/// <summary>
/// Chooses what excites one threat. It starts from a steady rate, and keeps a time scale or a link
/// only if it predicts held-out attacks clearly better.
/// </summary>
internal sealed class TermSearch
{
    // In held-out log-likelihood. Chance gives the best of a source's time scales this much about
    // once in a hundred logs.
    private const double OwnGain = 3.5;

    // A false link misleads more than a false time scale does, so it must do better still.
    private const double LinkGain = 4.5;

    // Two bursts that happen to meet gain much, but only in one block.
    private const double LinkStandardErrors = 1.5;

    // Any two threats that drift the same way look linked at the slowest scales. So a link may not
    // be slower than a ninth of the log, and down to about a thirtieth it must also do better than
    // the threat's own past on that scale.
    private const int SlowestLinkScale = TimeScales.CoarseStep;
    private const int QuickestDriftScale = 2 * TimeScales.CoarseStep;

    // More scales than this cover every memory, which is what a wandering level does.
    private const int MostScalesFromOneSource = 4;

    private readonly RateColumns _data;
    private readonly IReadOnlyList<int> _sources;

    /// <param name="data">The target's columns.</param>
    /// <param name="sources">The threats that may excite it, itself included.</param>
    public TermSearch(RateColumns data, IReadOnlyList<int> sources)
    {
        _data = data;
        _sources = sources;
    }

    public RateMix Run()
    {
        var plain = Prune(Grow());
        return Wandering.Try(_data, plain) is { } wandering ? Prune(wandering) : plain;
    }

    private static int ScalesFrom(RateMix mix, int source) =>
        mix.Columns.Count(column => column.Source == source);

    private RateMix Grow()
    {
        var mix = RateMix.Steady(_data);
        var open = _sources.ToList();
        while (MostPromising(mix, open) is { } column)
        {
            var larger = mix.Refit(mix.Columns.Append(column), wanders: false);
            larger = Tune(larger, column.Source);
            var isKept = IsBetter(larger, mix, column.Source);
            if (isKept)
            {
                mix = larger;
            }

            if (!isKept || ScalesFrom(mix, column.Source) == MostScalesFromOneSource)
            {
                open.Remove(column.Source);
            }
        }

        return mix;
    }

    private RateColumn? MostPromising(RateMix mix, List<int> sources)
    {
        var screen = new ColumnScreen(mix);
        RateColumn? best = null;
        var bestGain = 0.0;
        foreach (var source in sources)
        {
            foreach (var scale in _data.Scales.Coarse.Where(scale => IsFree(mix, source, scale)))
            {
                var column = _data.Get(source, scale);
                var gain = screen.Gain(column);

                // The estimate is rough, so a column needs only half the gain to be tried.
                if (gain > bestGain && gain > NeededGain(source) / 2)
                {
                    best = column;
                    bestGain = gain;
                }
            }
        }

        return best;
    }

    private bool IsFree(RateMix mix, int source, int scale)
    {
        var slowest = source == _data.Target ? 0 : SlowestLinkScale;
        return scale >= slowest
            && scale < _data.Scales.Count
            && !mix.Columns.Any(column => column.Source == source && column.Scale == scale);
    }

    // Moving a decay off the coarse grid lets one term do what would otherwise take two.
    private RateMix Tune(RateMix mix, int source)
    {
        if (ScalesFrom(mix, source) == MostScalesFromOneSource)
        {
            return mix;
        }

        for (var index = mix.Columns.Count - 1; index >= 0; index--)
        {
            if (mix.Columns[index].Source == source)
            {
                mix = Slide(mix, index);
            }
        }

        return mix;
    }

    private RateMix Slide(RateMix mix, int index)
    {
        var slower = Slide(mix, index, step: -1);
        return ReferenceEquals(slower, mix) ? Slide(mix, index, step: 1) : slower;
    }

    private RateMix Slide(RateMix mix, int index, int step)
    {
        var source = mix.Columns[index].Source;
        while (IsFree(mix, source, mix.Columns[index].Scale + step))
        {
            var moved = mix.Replace(index, _data.Get(source, mix.Columns[index].Scale + step));
            if (moved.LogLikelihood <= mix.LogLikelihood)
            {
                break;
            }

            mix = moved;
        }

        return mix;
    }

    // An early choice may only have stood in for a later one. A wandering level needs all its own
    // scales, so there only the links are in question.
    private RateMix Prune(RateMix mix)
    {
        for (var index = mix.Columns.Count - 1; index >= 0; index--)
        {
            var column = mix.Columns[index];
            if (mix.Wanders && column.Source == _data.Target)
            {
                continue;
            }

            var others = mix.Columns.Where(other => !ReferenceEquals(other, column));
            var smaller = mix.Refit(others, mix.Wanders);
            if (!mix.Wanders)
            {
                smaller = Tune(smaller, column.Source);
            }

            if (!IsBetter(mix, smaller, column.Source))
            {
                mix = smaller;
            }
            else if (OwnDrift(smaller, column) is { } own && !IsBetter(mix, own, column.Source))
            {
                mix = own;
            }
        }

        return mix;
    }

    // A mix in which the target's own attacks stand in for a slow link.
    private RateMix? OwnDrift(RateMix withoutLink, RateColumn link)
    {
        var mayBeDrift = link.Source != _data.Target && link.Scale <= QuickestDriftScale;
        if (!mayBeDrift || !IsFree(withoutLink, _data.Target, link.Scale))
        {
            return null;
        }

        var own = _data.Get(_data.Target, link.Scale);
        return withoutLink.Refit(withoutLink.Columns.Append(own), withoutLink.Wanders);
    }

    private bool IsBetter(RateMix larger, RateMix smaller, int source)
    {
        var gain = HeldOutGain.Between(larger.HeldOut, smaller.HeldOut);
        var isNewLink = source != _data.Target && ScalesFrom(smaller, source) == 0;
        return gain.Total > NeededGain(source) && (!isNewLink || gain.Exceeds(LinkStandardErrors));
    }

    // The more threats there are, the more chances there are of a false link.
    private double NeededGain(int source) =>
        source == _data.Target ? OwnGain : LinkGain + Math.Log(_sources.Count - 1);
}
