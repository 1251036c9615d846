namespace CyberInvest.Model;

/// <summary>What a threat's detector measures over a history when no alert may open.</summary>
internal sealed class ScoreHistory
{
    // With no levels set, the allowance has no effect.
    private static readonly AlertAllowance AnyAllowance = new(Clusters: 1, FalseAlarms: 1);

    public ScoreHistory(Threat threat, double usualRate, IEnumerable<long> times, long start)
    {
        var detector = new ThreatDetector(threat, usualRate, new AlertLevels(), AnyAllowance);
        var driftWindow = DriftDetector.WindowFor(usualRate);
        var state = detector.Begin(start);
        List<AlertChange> changes = [];
        foreach (var time in times)
        {
            var before = state;
            state = detector.AfterAttack(before, new SeenAttack(time, time), changes);
            if (time == before.LastAttack)
            {
                continue;
            }

            var gap = threat.ClockYears(before.LastAttack, time);
            Gaps.Add(gap);
            MissingAttacks.Add(gap * before.Silence.NormalRate);

            var ratio = state.Averages.Rates()[driftWindow] / usualRate;
            LowestRatio = Math.Min(LowestRatio, ratio);
            HighestRatio = Math.Max(HighestRatio, ratio);

            for (var window = 0; window < ClusterDetector.Windows; window++)
            {
                if (state.Clusters[window].Since != before.Clusters[window].Since)
                {
                    AddPeak(before, window);
                }
            }
        }

        for (var window = 0; window < ClusterDetector.Windows; window++)
        {
            AddPeak(state, window);
        }
    }

    /// <summary>For each window, the highest score of each of its episodes.</summary>
    public IReadOnlyList<List<double>> ClusterPeaks { get; } =
    [.. Enumerable.Range(0, ClusterDetector.Windows).Select(_ => new List<double>())];

    /// <summary>The gaps between timestamps, in years on the threat's clock.</summary>
    public List<double> Gaps { get; } = [];

    /// <summary>For each gap, the attacks that would have been normal in it.</summary>
    public List<double> MissingAttacks { get; } = [];

    /// <summary>The lowest rate in the drift window, over the usual one.</summary>
    public double LowestRatio { get; } = 1;

    public double HighestRatio { get; } = 1;

    private void AddPeak(DetectorState state, int window)
    {
        var peak = state.Clusters[window].PeakScore;
        if (peak > 0)
        {
            ClusterPeaks[window].Add(peak);
        }
    }
}
