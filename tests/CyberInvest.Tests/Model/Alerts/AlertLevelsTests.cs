using CyberInvest.Model;

namespace CyberInvest.Tests.Model;

public sealed class AlertLevelsTests
{
    private const string Text = """
        [economics]
        horizon_years = 1
        [threats.busy]
        incidents_per_year = 1
        loss = { low = 1, high = 10 }
        attacks = { baseline = 3e6 }
        [threats.rare]
        incidents_per_year = 1
        loss = { low = 1, high = 10 }
        attacks = { baseline = 0.01, excited_by = [{ threat = "rare", decay = 10, jump = 5 }] }
        [threats.unfed]
        incidents_per_year = 1
        loss = { low = 1, high = 10 }
        [threats.fitted]
        incidents_per_year = 1
        loss = { low = 1, high = 10 }
        [threats.fitted.attacks]
        baseline = 100
        [threats.fitted.attacks.alerts]
        clusters = [{ level = 4, per_year = 12, spread = 0.5 }]
        silence = { level = 9, per_year = 3, spread = 1 }
        shortest_silence_hours = 4
        drift_below = 0.5
        drift_above = 2
        """;

    private static readonly Portfolio Stated = PortfolioFile.Parse(Text, "p.toml");
    private static readonly Portfolio Completed = SimulatedAlertLevels.AddTo(Stated);

    [Fact]
    public void A_simulation_fills_in_only_the_feeds_that_have_no_levels()
    {
        // A rare threat is simulated for years, though the busy one allows only days.
        Assert.Equal(2, LevelsOf(Completed)[0]!.Clusters.Count);
        Assert.Equal(4, LevelsOf(Completed)[1]!.Clusters.Count);
        Assert.Null(LevelsOf(Completed)[2]);
        Assert.Equal(LevelsOf(Stated)[3], LevelsOf(Completed)[3]);
    }

    [Fact]
    public void Levels_read_back_exactly()
    {
        var read = PortfolioFile.Parse(PortfolioFile.Write(Completed), "written");

        Assert.Equal(LevelsOf(Completed), LevelsOf(read));
    }

    [Theory]
    [InlineData("drift_above = 2", "drift_above = 0.9", "24", "must be above 1")]
    [InlineData("spread = 0.5", "width = 0.5", "20", "unknown key 'width'")]
    [InlineData("silence = {", "# {", "19", "silence is missing")]
    [InlineData("clusters = [", "clusters = [1, ", "20", "needs figures like")]
    [InlineData("clusters = [", "clusters = [{}, {}, {}, {}, ", "20", "there are only 4")]
    public void A_wrong_table_gets_its_line_and_cause(
        string good,
        string bad,
        string line,
        string cause
    )
    {
        var text = Text.Replace(good, bad, StringComparison.Ordinal);

        var error = Assert.Throws<InvalidDataException>(() => PortfolioFile.Parse(text, "p.toml"));

        Assert.Contains(line, error.Message, StringComparison.Ordinal);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(29, TimeSpan.TicksPerDay)]
    [InlineData(1000, TimeSpan.TicksPerSecond)]
    [InlineData(1000, 0)]
    public void A_log_that_is_too_small_gives_no_levels(int attacks, long gap)
    {
        var times = Enumerable.Range(0, attacks).Select(index => index * gap).ToList();

        Assert.False(AlertCalibration.FromLog(Feed.Plain, usualRate: 100, times).IsSet);
    }

    [Fact]
    public void The_tail_of_exponential_peaks_gives_their_level_at_any_rate()
    {
        // A thousand peaks a year for ten years, each where an exponential with mean 2 puts it on
        // average.
        List<double> peaks = [];
        for (var rank = 10_000; rank > 0; rank--)
        {
            peaks.Add(peaks.LastOrDefault() + (2.0 / rank));
        }

        var tail = PeakTail.Fit(peaks, years: 10, incidents: 120);

        Assert.Equal(2 * Math.Log(1000 / 0.1), tail.LevelReached(0.1), tolerance: 0.01);
        Assert.Equal(2 * Math.Log(1000 / 50.0), tail.LevelReached(50), tolerance: 0.01);
    }

    private static List<AlertLevels?> LevelsOf(Portfolio portfolio) =>
        [.. portfolio.Threats.Select(threat => threat.Attacks?.AlertLevels)];
}
