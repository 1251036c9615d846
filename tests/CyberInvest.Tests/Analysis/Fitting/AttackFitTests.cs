using CsCheck;
using CyberInvest.Analysis;
using CyberInvest.Model;
using static CyberInvest.Tests.Analysis.Simulated;

namespace CyberInvest.Tests.Analysis;

public class AttackFitTests(ITestOutputHelper output)
{
    private static readonly TimeSpan OneDay = TimeSpan.FromDays(1);

    [Fact]
    public void Thirty_years_rounded_to_days_give_nearly_the_fit_of_the_exact_times()
    {
        var pairs = Seeds(20)
            .Select(seed => Log(Standard, 30, seed))
            .Select(log => (Exact: Best(log), Dates: Best(log.RoundedDown(OneDay))))
            .ToList();
        var ratio = pairs.Max(pair =>
            Math.Abs(pair.Dates.BranchingRatio - pair.Exact.BranchingRatio)
        );
        var decay = pairs.Max(pair => Math.Abs((pair.Dates.Decay / pair.Exact.Decay) - 1));

        output.WriteLine(
            $"RATE largest change from rounding to days: ratio {ratio:0.000}, decay {decay:P1}"
        );
        Assert.InRange(ratio, 0, 0.005);
        Assert.InRange(decay, 0, 0.03);

        static AttackProcess Best(LoggedAttack[] log) =>
            MaximumLikelihood.Find(AttackHistory.Of(log)).Process;
    }

    [Fact]
    public void Heavily_tied_Poisson_attacks_are_not_taken_for_clusters()
    {
        var fit = new AttackFit(Log(Poisson(3000), 1, 1).RoundedDown(OneDay));

        Assert.InRange(fit.History.Ties, 2400, 2900);
        Assert.Equal(0, fit.Process.Jump);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(1)]
    [InlineData(300)]
    [InlineData(3600)]
    [InlineData(7 * 86_400)]
    public void The_step_of_the_clock_is_found(double seconds) =>
        Assert.Equal(
            seconds,
            AttackHistory
                .Of(Log(Standard, 2, 1).RoundedDown(TimeSpan.FromSeconds(seconds)))
                .Step.TotalSeconds
        );

    [Fact]
    public void Local_dates_across_summer_time_are_days_and_firsts_of_the_month_are_months()
    {
        var dates = Log(Poisson(8), 10, 1).RoundedDown(OneDay);
        LoggedAttack[] local =
        [
            .. dates.Select(attack =>
                attack with
                {
                    Time = attack.Time.AddHours(attack.Time.Month is > 3 and < 11 ? -2 : -1),
                }
            ),
        ];
        LoggedAttack[] months =
        [
            .. dates.Select(attack =>
                attack with
                {
                    Time = attack.Time.AddDays(1 - attack.Time.Day),
                }
            ),
        ];

        Assert.Equal(OneDay, AttackHistory.Of(local).Step);
        Assert.Equal(30.4, AttackHistory.Of(months).Step.TotalDays, 0.1);
    }

    [Fact]
    public void The_order_of_the_attacks_does_not_matter()
    {
        LoggedAttack[] log =
        [
            .. Log(Standard, 9, 1, "a").RoundedDown(OneDay),
            .. Log(Standard, 9, 2, "b").RoundedDown(OneDay),
        ];

        Assert.Equal(new AttackFit(log).Process, new AttackFit([.. log.Reverse()]).Process);
    }

    [Fact]
    public void Entities_are_separate_streams_of_one_process()
    {
        var fit = new AttackFit([
            .. Enumerable.Range(0, 40).SelectMany(entity => Log(Standard, 10, entity, $"{entity}")),
        ]);

        Near.Relative(27, fit.Process.Baseline, 0.08);
        Assert.Equal(0.6, fit.Process.BranchingRatio, 0.04);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Entities_of_different_sizes_are_warned_about() =>
        Assert.Contains(
            "mixed_entities",
            new AttackFit([
                .. Log(Poisson(100), 2, 1, "small"),
                .. Log(Poisson(600), 2, 2, "big"),
            ]).Codes()
        );

    [Fact]
    public void Without_significant_clustering_the_process_is_Poisson_at_the_average_rate()
    {
        var fit = new AttackFit(
            Log(Enumerable.Range(0, 300).Select(i => (i + (0.5 * Math.Sin(i))) / 100))
        );

        Assert.False(fit.IsClustered);
        Assert.Equal(0, fit.Process.Jump);
        Assert.Equal(0, fit.Intervals.BranchingRatio.Low);
        Near.Relative(100, fit.Process.Baseline, 0.005);
        Assert.Contains("poor_fit", fit.Codes());
    }

    [Theory]
    [InlineData(27, 15, 9, 1)]
    [InlineData(1e6, 1, 0, 0.002)]
    public void Few_attacks_or_few_days_are_short(
        double baseline,
        double decay,
        double jump,
        double years
    ) => Assert.Contains("short", new AttackFit(Log(new(baseline, decay, jump), years, 1)).Codes());

    [Fact]
    public void One_misdated_record_is_named_as_a_gap() =>
        Assert.Contains(
            "after 1970-01-01",
            new AttackFit([new(DateTimeOffset.UnixEpoch), .. Log(Standard, 5, 1)])
                .Warnings.Single(warning => warning.Code == "gap")
                .Message
        );

    [Fact]
    public void Clusters_shorter_than_the_clock_step_are_warned_about() =>
        Assert.Contains(
            "coarse_times",
            new AttackFit(Log(new(50, 8766, 4383), 5, 1).RoundedDown(OneDay)).Codes()
        );

    [Fact]
    public void Quick_clusters_are_retries_unless_their_sources_differ()
    {
        var log = Log(new(500, 1e7, 6e6), 1, 1);
        string[] Codes(Func<LoggedAttack, int, string?> source) =>
            new AttackFit([
                .. log.Select((attack, i) => attack with { Source = source(attack, i) }),
            ]).Codes();

        Assert.Equal(["retries"], Codes((attack, _) => $"{attack.Time.DayOfYear}"));
        Assert.Equal(["retries"], Codes((_, _) => null));
        Assert.Empty(Codes((_, i) => $"{i}"));
    }

    [Fact]
    public void Held_out_attacks_favour_true_clustering()
    {
        var fit = new AttackFit(Log(Standard, 100, 1));

        Assert.Equal(fit.History.Count / 5.0, fit.HeldOut!.Attacks, 1.0);
        Assert.InRange(fit.HeldOut.Gain / fit.HeldOut.Attacks, 0.01, 0.1);
    }

    [Fact]
    public void Diagnostics_accept_the_true_process_and_reject_another()
    {
        var history = AttackHistory.Of([
            .. Log(Standard, 30, 1, "a"),
            .. Log(Standard, 30, 2, "b"),
        ]);
        var right = new FitDiagnostics(history, Standard);
        var wrong = new FitDiagnostics(history, Poisson(27));

        Assert.False(right.IsPoor);
        Assert.True(wrong.IsPoor);
        Assert.All(right.Quantiles(50).Where(point => point.Expected < 4), point =>
            Near.Relative(point.Expected, point.Observed, 0.1, 0.01)
        );
        Assert.Equal(history.Count, right.Counts(12).Sum(count => count.Observed));
        Near.Relative(history.Count, right.Counts(12).Sum(count => count.Expected), 0.04);
        Assert.All(wrong.Counts(12), count =>
            Near.Relative(2 * 27 * history.Length / 12, count.Expected, 1e-9)
        );
    }

    [Fact]
    public void Any_times_give_a_valid_process_inside_its_intervals()
    {
        // Gaps from none to years, so that ties, bursts and silences mix.
        var steps = Gen.Select(Gen.Double[-3, 15], Gen.Int[0, 2], (gap, entity) =>
            new Step(gap, entity)
        );
        var clocks = Gen.OneOf<long>(1, TimeSpan.TicksPerSecond, TimeSpan.TicksPerDay);
        var logs = Gen.Select(steps.Array[5, 80], clocks, Gen.Double[0, 1], RandomLog)
            .Where(log => AttackHistory.Fault(log) is null);

        logs.Sample(AssertValidFit, seed: "0000000000001", iter: Seeds(200).Count(), threads: 1);
    }

    private static LoggedAttack[] RandomLog(Step[] steps, long clockTicks, double gapScale)
    {
        var log = new List<LoggedAttack>();
        var time = Start;
        foreach (var step in steps)
        {
            time = time.AddTicks((long)Math.Pow(10, step.GapExponent * gapScale));
            log.Add(new LoggedAttack(time, $"{step.Entity}"));
        }

        return log.ToArray().RoundedDown(new TimeSpan(clockTicks));
    }

    private static void AssertValidFit(LoggedAttack[] log)
    {
        var fit = new AttackFit(log);
        var process = fit.Process;
        var intervals = fit.Intervals;

        Assert.Null(ModelParameter.FirstFault(InvestmentModel.Standard with { Attacks = process }));
        AssertInside(intervals.Baseline, process.Baseline);
        AssertInside(intervals.Decay, process.Decay);
        AssertInside(intervals.Jump, process.Jump);
        AssertInside(intervals.BranchingRatio, process.BranchingRatio);
        Assert.InRange(fit.Diagnostics.PValue, 0, 1);
        Assert.True(double.IsFinite(fit.HeldOut?.Gain ?? 0));
    }

    private static void AssertInside(Interval interval, double value)
    {
        Assert.True(double.IsFinite(interval.High));
        Assert.InRange(value, interval.Low, interval.High);
    }

    private sealed record Step(double GapExponent, int Entity);
}
