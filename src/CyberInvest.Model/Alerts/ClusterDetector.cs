namespace CyberInvest.Model;

/// <summary>
/// Finds bursts and waves. Each window is compared with the highest of the longer ones, so the
/// level follows a rate that wanders, and the end of a lull is no cluster.
/// </summary>
internal sealed class ClusterDetector
{
    /// <summary>The longest window only serves as a yardstick.</summary>
    public const int Windows = RunningAverages.MonthsWindow;

    // The allowance is a ceiling, and a feed's future is usually wilder than its past.
    private const double AimedShare = 0.5;

    // An episode that has been told of is news again only at this many times its score then.
    private const double FreshBurstFactor = 2;

    private static readonly double LeastScore = Math.Sqrt(2 * EvidenceLimit.Least);

    private readonly Threat _threat;
    private readonly double _allowed;

    // A window that the history was too short to measure has none, and opens no alert.
    private readonly double[] _levels;

    public ClusterDetector(Threat threat, IReadOnlyList<PeakTail> tails, double allowedPerYear)
    {
        _threat = threat;
        _allowed = allowedPerYear;
        var perWindow = AimedShare * allowedPerYear / tails.Count;
        _levels = [.. tails.Select(tail => Math.Max(LeastScore, tail.LevelReached(perWindow)))];
    }

    /// <summary>Judges every window, given a state whose averages include the attack.</summary>
    public DetectorState AfterAttack(
        DetectorState state,
        in AttackReading attack,
        List<AlertChange> changes
    )
    {
        var debt = AlertDebt.After(state.ClusterDebt, attack.CalendarGap, _allowed);
        var episodes = new WatchEpisode[Windows];
        for (var window = 0; window < Windows; window++)
        {
            episodes[window] = Continue(state, attack, window);
        }

        // An open alert speaks for the longer windows too, which see the same rise later. A shorter
        // window may still find a new burst inside it.
        var isInAlert = false;
        for (var window = 0; window < Windows; window++)
        {
            var score = Score(state, attack.Rates, window);
            var level = LevelOf(episodes[window], window, debt);
            isInAlert |= episodes[window].IsOpen;
            if (!isInAlert && score >= level)
            {
                episodes[window] = episodes[window].Opened(state.Attacks);
                var threshold = RateWithScore(state, attack.Rates, window, level);
                changes.Add(
                    new AlertChange(WatchKind.Cluster, episodes[window], state.Attacks, threshold)
                );
                debt++;
                isInAlert = true;
                MarkTold(episodes);
            }

            episodes[window] = WithScore(episodes[window], score, isInAlert);
        }

        return state with
        {
            Clusters = new EquatableArray<WatchEpisode>(episodes),
            ClusterDebt = debt,
        };
    }

    /// <summary>When an open cluster next closes if no attack comes.</summary>
    public long Due(DetectorState state)
    {
        var due = Utc.Never;
        for (var window = 0; window < Windows; window++)
        {
            due = Math.Min(due, End(state, window));
        }

        return due;
    }

    /// <summary>Closes the clusters that are over by a time.</summary>
    public DetectorState Close(DetectorState state, long time, List<AlertChange> changes)
    {
        for (var window = 0; window < Windows; window++)
        {
            if (state.Clusters[window].IsOpen && End(state, window) <= time)
            {
                var closed = state.Clusters[window].Told();
                changes.Add(new AlertChange(WatchKind.Cluster, closed, state.Attacks));
                state = state with { Clusters = state.Clusters.With(window, closed) };
            }
        }

        return state;
    }

    private static WatchEpisode Continue(DetectorState state, in AttackReading attack, int window)
    {
        // An episode lasts until its rate is back at that of recent weeks, and not just of the hour
        // before, so that a lasting rise is one episode.
        var rate = attack.Rates[window];
        var normalRate = Highest(attack.Rates, Math.Max(window + 1, RunningAverages.WeeksWindow));
        var endingGap = 0.0;
        if (rate > normalRate)
        {
            var fading = RunningAverages.Memories[window] * Math.Log(rate / normalRate);
            endingGap = state.Averages.TimestampYears + fading;
        }

        var episode = state.Clusters[window];
        if (!episode.IsOpen && attack.ClockGap > episode.EndingGap)
        {
            episode = new WatchEpisode(
                state.LastAttack,
                state.Attacks - 1,
                normalRate,
                attack.SpendRate
            );
        }

        return episode with
        {
            PeakRate = Math.Max(episode.PeakRate, rate),
            EndingGap = endingGap,
        };
    }

    private static WatchEpisode WithScore(WatchEpisode episode, double score, bool isInAlert)
    {
        if (isInAlert && !episode.IsOpen)
        {
            episode = episode.Told();
        }

        // Outside an alert, a told episode keeps the peak that was told.
        if (!isInAlert && episode.Phase == EpisodePhase.Told)
        {
            return episode;
        }

        return episode with
        {
            PeakScore = Math.Max(episode.PeakScore, score),
        };
    }

    private static double Score(DetectorState state, SmallVector rates, int window)
    {
        var count = state.Averages.Counts[window];
        var expected = count * Highest(rates, window + 1) / rates[window];
        return count > expected ? RunningAverages.Score(count, expected) : 0;
    }

    private static double RateWithScore(
        DetectorState state,
        SmallVector rates,
        int window,
        double score
    )
    {
        var exposure = state.Averages.Counts[window] / rates[window];
        var expected = exposure * Highest(rates, window + 1);
        var excess = Roots.OfFalling(extra =>
            score - RunningAverages.Score(expected + extra, expected)
        );
        return (expected + excess) / exposure;
    }

    private static double Highest(SmallVector rates, int firstWindow)
    {
        var highest = 0.0;
        for (var window = firstWindow; window < rates.Count; window++)
        {
            highest = Math.Max(highest, rates[window]);
        }

        return highest;
    }

    private static void MarkTold(Span<WatchEpisode> episodes)
    {
        foreach (ref var episode in episodes)
        {
            if (!episode.IsOpen)
            {
                episode = episode.Told();
            }
        }
    }

    private double LevelOf(in WatchEpisode episode, int window, double debt)
    {
        if (window >= _levels.Length)
        {
            return double.PositiveInfinity;
        }

        var level = _levels[window] * AlertDebt.LevelFactor(debt);
        if (episode.Phase == EpisodePhase.Told)
        {
            return FreshBurstFactor * Math.Max(level, episode.PeakScore);
        }

        return level;
    }

    private long End(DetectorState state, int window)
    {
        var episode = state.Clusters[window];
        return episode.IsOpen ? _threat.After(state.LastArrival, episode.EndingGap) : Utc.Never;
    }
}
