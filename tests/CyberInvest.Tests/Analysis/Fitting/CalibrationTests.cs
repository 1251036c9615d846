using CyberInvest.Analysis;
using CyberInvest.Model;
using static CyberInvest.Tests.Analysis.Simulated;

namespace CyberInvest.Tests.Analysis;

/// <summary>
/// Whether intervals and warnings are right as often as they claim. Each test prints the rates it
/// measured. The seeds are fixed, so each limit is asserted as it is named, with no margin.
/// </summary>
public class CalibrationTests(ITestOutputHelper output)
{
    private static readonly Dictionary<string, Func<int, LoggedAttack[]>> Faulty = new()
    {
        ["daily ±50%, 30 days"] = seed =>
            Shaped(Poisson(30_000), 30 * Day, seed, t => Wave(t / Day, 0.5)),
        ["daily ±80%, 3 days, busy"] = seed =>
            Shaped(Poisson(1e6), 3 * Day, seed, t => Wave(t / Day, 0.8)),
        ["daily ±50%, with clusters"] = seed =>
            Shaped(new(20_000, 8766, 4383), 60 * Day, seed, t => Wave(t / Day, 0.5)),
        ["quiet weekends, dates only"] = seed =>
            Shaped(Poisson(400), 2, seed, t => t / Day % 7 < 5 ? 1 : 0.3)
                .RoundedDown(TimeSpan.FromDays(1)),
        ["yearly ±80%, 20 years"] = seed => Shaped(Poisson(120), 20, seed, t => Wave(t, 0.8)),
        ["yearly ±80%, 4 years"] = seed => Shaped(Poisson(500), 4, seed, t => Wave(t, 0.8)),
        ["tripling, steady"] = seed => Shaped(Poisson(600), 5, seed, t => (1 + (2 * t / 5)) / 3),
        ["tripling, steady, 600 attacks"] = seed =>
            Shaped(Poisson(180), 5, seed, t => (1 + (2 * t / 5)) / 3),
        ["tripling, with short clusters"] = seed =>
            Shaped(new(300, 8766, 4383), 5, seed, t => (1 + (2 * t / 5)) / 3),
        ["tripling, standard clusters"] = seed =>
            Shaped(Standard with { Baseline = 54 }, 30, seed, t => (1 + (2 * t / 30)) / 3),
        ["one step, standard clusters, 6 years"] = seed =>
            Shaped(Standard with { Baseline = 44 }, 6, seed, t => t < 3 ? 12 / 44.0 : 1),
        ["doubling in one step"] = seed => Shaped(Poisson(3000), 1, seed, t => t < 0.7 ? 0.5 : 1),
        ["falling twentyfold"] = seed => Shaped(Poisson(2000), 3, seed, t => Math.Exp(-t)),
    };

    [Theory]
    [InlineData(27, 15, 9, 5, false)]
    [InlineData(27, 15, 9, 30, false)]
    [InlineData(27, 15, 9, 30, true)]
    [InlineData(10, 52, 49.4, 10, false)]
    [InlineData(20_000, 8766, 6136, 0.03, false)]
    [InlineData(500, 1e7, 3e6, 1, false)]
    [InlineData(100, 40, 32, 3, false)]
    [InlineData(200, 300, 120, 1, false)]
    public void Each_interval_covers_the_truth_nine_times_in_ten_and_the_four_average_about_95_in_100(
        double baseline,
        double decay,
        double jump,
        double years,
        bool datesOnly
    )
    {
        var truth = new AttackProcess(baseline, decay, jump);
        var fits = Seeds(60).Select(seed => Intervals(truth, years, datesOnly, seed)).ToList();
        double[] coverage =
        [
            Share(fits, fit => Covers(fit.Baseline, baseline)),
            Share(fits, fit => Covers(fit.Decay, decay)),
            Share(fits, fit => Covers(fit.Jump, jump)),
            Share(fits, fit => Covers(fit.BranchingRatio, truth.BranchingRatio)),
        ];

        output.WriteLine(
            $"RATE coverage of {baseline}, {decay}, {jump} over {years} years, "
                + $"dates {datesOnly}: {Percents(coverage)}"
        );
        Assert.All(coverage, share => Assert.InRange(share, 0.9, 1));
        Assert.InRange(coverage.Average(), 0.925, 0.975);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(1000)]
    public void Poisson_attacks_pass_for_clustered_at_most_one_time_in_twenty(double rate)
    {
        // The true rate is close to the limit, so it takes many seeds to tell them apart.
        var fits = Seeds(1000)
            .Select(seed => AttackHistory.OfYears(Times(Poisson(rate), 1, seed)))
            .Select(MaximumLikelihood.Find)
            .ToList();
        var wrong = Share(fits, fit => fit.PoissonPValue < 0.05);

        output.WriteLine($"RATE clustering found in Poisson({rate}): {Percents(wrong)}");
        Assert.InRange(wrong, 0, 0.05);
    }

    [Theory]
    [InlineData(27, 15, 9, 30, 1, 0)]
    [InlineData(27, 15, 9, 30, 1, 86_400)]
    [InlineData(27, 15, 9, 10, 5, 0)]
    [InlineData(27, 50, 9, 60, 1, 0)]
    [InlineData(10, 52, 49.4, 30, 1, 0)]
    [InlineData(20_000, 8766, 6136, 0.08, 1, 1)]
    [InlineData(1000, 100_000, 50_000, 2, 1, 0)]
    [InlineData(300, 1, 0, 5, 1, 0)]
    public void Long_clean_logs_are_warned_about_at_most_one_time_in_fifty(
        double baseline,
        double decay,
        double jump,
        double years,
        int entities,
        int stepSeconds
    )
    {
        var step = new TimeSpan(Math.Max(1, stepSeconds * TimeSpan.TicksPerSecond));
        var process = new AttackProcess(baseline, decay, jump);
        var codes = Seeds(20).Select(seed => new AttackFit(CleanLog(seed)).Codes()).ToList();
        var warned = Share(codes, found => found.Length > 0);

        output.WriteLine(
            $"RATE warned on {baseline}, {decay}, {jump} over {years} years, "
                + $"{entities} entities, step {step}: {Percents(warned)} {Totals(codes)}"
        );
        Assert.InRange(warned, 0, 0.02);

        LoggedAttack[] CleanLog(int seed) =>
            Enumerable
                .Range(0, entities)
                .SelectMany(entity => Log(process, years, (seed * entities) + entity, $"{entity}"))
                .ToArray()
                .RoundedDown(step);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void In_short_clean_logs_a_cluster_passes_for_a_trend_at_most_one_time_in_ten(
        double years
    )
    {
        var codes = Seeds(30)
            .Select(seed => new AttackFit(Log(Standard, years, seed)).Codes())
            .ToList();
        var wrong = Share(codes, found => found.Contains("trend"));

        output.WriteLine($"RATE trend in {years} years of the standard model: {Percents(wrong)}");
        Assert.InRange(wrong, 0, 0.1);
    }

    [Theory]
    [InlineData("daily ±50%, 30 days", "seasonal")]
    [InlineData("daily ±80%, 3 days, busy", "seasonal")]
    [InlineData("daily ±50%, with clusters", "seasonal")]
    [InlineData("quiet weekends, dates only", "seasonal")]
    [InlineData("yearly ±80%, 20 years", "seasonal")]
    [InlineData("yearly ±80%, 4 years", "seasonal")]
    [InlineData("tripling, steady", "trend")]
    [InlineData("tripling, with short clusters", "trend")]
    [InlineData("doubling in one step", "trend")]
    [InlineData("falling twentyfold", "trend")]
    public void Clear_rhythms_and_trends_are_found_at_least_19_times_in_20(
        string log,
        string code
    ) => Assert.InRange(ShareFound(log, code), 0.95, 1);

    [Theory]
    [InlineData("tripling, standard clusters", 0.9)]
    [InlineData("tripling, steady, 600 attacks", 0.8)]
    [InlineData("one step, standard clusters, 6 years", 0.5)]
    public void Trends_among_few_attacks_or_long_clusters_are_found_in_at_least_the_stated_share(
        string log,
        double share
    ) => Assert.InRange(ShareFound(log, "trend"), share, 1);

    private static FitIntervals Intervals(
        AttackProcess truth,
        double years,
        bool datesOnly,
        int seed
    )
    {
        // Half the logs start from quiet, as a simulation does, and half with the process under
        // way, as an export does.
        var unseen = seed % 2 * 0.25 * years;
        var log = Log(Times(truth, unseen + years, seed).Where(time => time > unseen));
        if (datesOnly)
        {
            log = log.RoundedDown(TimeSpan.FromDays(1));
        }

        var history = AttackHistory.Of(log);
        var best = MaximumLikelihood.Find(history);
        return FitIntervals.Of(history, best, best.Process);
    }

    private static bool Covers(Interval interval, double value) =>
        interval.Low <= value && value <= interval.High;

    private static double Share<T>(List<T> runs, Func<T, bool> holds) =>
        (double)runs.Count(holds) / runs.Count;

    private static double Wave(double cycles, double swing) =>
        (1 + (swing * double.SinPi(2 * cycles))) / (1 + swing);

    private static string Percents(params double[] shares) =>
        string.Join(", ", shares.Select(share => $"{100 * share:0.0}%"));

    private static string Totals(List<string[]> codes) =>
        string.Join(' ', codes.SelectMany(found => found).CountBy(code => code));

    private double ShareFound(string log, string code)
    {
        var codes = Seeds(10).Select(seed => new AttackFit(Faulty[log](seed)).Codes()).ToList();
        var share = Share(codes, found => found.Contains(code));
        output.WriteLine($"RATE {code} found in {log}: {Percents(share)} {Totals(codes)}");
        return share;
    }
}
