using CyberInvest.Model;
using MathNet.Numerics.Statistics;

namespace CyberInvest.Tests.Model;

public class HawkesProcessTests
{
    private const int Phishing = 0;
    private const int Login = 1;
    private const int Steady = 2;

    /// <summary>
    /// Phishing has two time scales and announces logins, which feed back a little. Logins start
    /// below their baseline, and the third threat has no term.
    /// </summary>
    private static readonly HawkesProcess Mixed = new(
        [new Threat("phishing", 20), new Threat("login", 10), new Threat("steady", 5)],
        [
            new ExcitationTerm(Phishing, Phishing, Decay: 1000, Jump: 200, Initial: 300),
            new ExcitationTerm(Login, Login, Decay: 4, Jump: 1, Initial: -8),
            new ExcitationTerm(Phishing, Phishing, Decay: 5, Jump: 1.5, Initial: 30),
            new ExcitationTerm(Login, Phishing, Decay: 12, Jump: 3.6),
            new ExcitationTerm(Phishing, Login, Decay: 20, Jump: 2),
        ]
    );

    [Theory]
    [InlineData(27, 15, 9, 1)]
    [InlineData(27, 15, 0, 0.3)]
    [InlineData(10, 52, 49.4, 20)]
    [InlineData(10, 50, 49.99999999999, 1)]
    [InlineData(100, 1e7, 5e6, 1)]
    [InlineData(27, 15, 9, 1e-9)]
    [InlineData(27, 15, 9, 0)]
    public void One_term_forecasts_as_the_papers_closed_forms(
        double baseline,
        double decay,
        double jump,
        double years
    )
    {
        var paper = new AttackProcess(baseline, decay, jump) { Initial = 80 };
        var process = HawkesProcess.Of(paper);

        var forecaster = process.Forecaster(years);

        var start = process.InitialExcitation;
        Near.Relative(
            paper.ExpectedIntensity(80, years),
            forecaster.ExpectedExcitation(start).Sum,
            1e-12
        );
        Near.Relative(
            paper.ExpectedAttacks(80, years),
            forecaster.ExpectedAttacks(start).Sum,
            1e-12
        );
        Assert.Equal(paper.LongRunMean, process.LongRunMean);
        Assert.Equal(paper.BranchingRatio, process.BranchingRatio);
        Assert.Equal(paper, process.AsPaperProcess());
    }

    [Fact]
    public void A_term_split_in_two_beside_a_threat_of_seconds_still_meets_the_closed_forms()
    {
        var slow = new AttackProcess(Baseline: 27, Decay: 0.5, Jump: 0.3);
        var fast = new AttackProcess(Baseline: 100, Decay: 1e8, Jump: 5e7);
        var process = new HawkesProcess(
            [new Threat("slow", slow.Baseline), new Threat("fast", fast.Baseline)],
            [
                new ExcitationTerm(Target: 0, Source: 0, slow.Decay, Jump: 0.1, Initial: 3),
                new ExcitationTerm(Target: 1, Source: 1, fast.Decay, fast.Jump),
                new ExcitationTerm(Target: 0, Source: 0, slow.Decay, Jump: 0.2, Initial: 10),
            ]
        );

        var attacks = process.Forecaster(years: 3).ExpectedAttacks(process.InitialExcitation);

        Near.Relative(slow.ExpectedAttacks(40, 3), attacks[0], 1e-12);
        Near.Relative(fast.ExpectedAttacks(100, 3), attacks[1], 1e-12);
    }

    [Fact]
    public void The_long_run_rates_balance_the_followers_and_are_where_forecasts_end()
    {
        // From p = 20 + 0.5p + 0.1l and l = 10 + 0.25l + 0.3p.
        double[] expected = [16 / 0.345, 11 / 0.345, 5];

        var farAhead = Mixed.Forecaster(years: 100).ExpectedExcitation(Mixed.InitialExcitation);

        for (var threat = 0; threat < expected.Length; threat++)
        {
            Near.Relative(expected[threat], Mixed.LongRunRates[threat], 1e-12);
            Near.Relative(expected[threat], Mixed.Intensities(farAhead)[threat], 1e-12);
        }

        Near.Relative(1 - (35 / expected.Sum()), Mixed.BranchingRatio, 1e-12);
    }

    [Theory]
    [InlineData(0.49, false)]
    [InlineData(0.51, true)]
    public void Threats_that_are_stable_alone_can_explode_together(double link, bool isExplosive)
    {
        var process = new HawkesProcess(
            [new Threat("a", 1), new Threat("b", 1)],
            [
                new ExcitationTerm(Target: 0, Source: 0, Decay: 1, Jump: 0.5),
                new ExcitationTerm(Target: 1, Source: 1, Decay: 1, Jump: 0.5),
                new ExcitationTerm(Target: 0, Source: 1, Decay: 1, link),
                new ExcitationTerm(Target: 1, Source: 0, Decay: 1, link),
            ]
        );

        Assert.Equal(isExplosive, process.IsExplosive);
    }

    [Fact]
    public void An_attack_raises_only_the_terms_of_which_it_is_the_source()
    {
        var quiet = Mixed.QuietExcitation;

        Assert.Equal([221.5, 13.6, 5], Mixed.Intensities(Mixed.Raised(quiet, Phishing)).ToArray());
        Assert.Equal([22, 11, 5], Mixed.Intensities(Mixed.Raised(quiet, Login)).ToArray());
        Assert.Equal(quiet, Mixed.Raised(quiet, Steady));
    }

    [Fact]
    public void A_late_attack_leaves_the_excitation_of_one_that_came_on_time()
    {
        const double Age = 0.002;
        var start = Mixed.InitialExcitation;

        var onTime = Mixed.Faded(Mixed.Raised(start, Phishing), Age);
        var late = Mixed.Raised(Mixed.Faded(start, Age), Phishing, Age);

        Assert.All(Enumerable.Range(0, onTime.Count), i =>
            Near.Relative(onTime[i], late[i], 1e-14)
        );
    }

    [Fact]
    public void The_compensators_and_the_time_to_fall_agree_with_the_faded_intensities()
    {
        var start = Mixed.InitialExcitation;

        var compensators = Mixed.Compensators(start, years: 0.4);
        var yearsToFall = Mixed.YearsToFall(start, level: 45);

        foreach (var threat in new[] { Phishing, Login, Steady })
        {
            var area = Quadrature.Graded(0.4, years =>
                Mixed.Intensities(Mixed.Faded(start, years))[threat]
            );
            Near.Relative(area, compensators[threat], 1e-9);
        }

        Near.Relative(45, Mixed.Faded(start, yearsToFall).Sum, 1e-10);
    }

    [Fact]
    public void Simulated_attacks_have_the_forecast_means_by_threat()
    {
        const double Years = 0.5;
        var expected = Mixed.Forecaster(Years).ExpectedAttacks(Mixed.InitialExcitation);

        var runs = Enumerable
            .Range(0, 10_000)
            .Select(seed => AttackSampler.Attacks(Mixed, Years, (ulong)seed).ToList())
            .ToList();

        foreach (var threat in new[] { Phishing, Login, Steady })
        {
            var counts = runs.ConvertAll(run =>
                (double)run.Count(attack => attack.Threat == threat)
            );
            var standardError = counts.StandardDeviation() / Math.Sqrt(counts.Count);
            Assert.Equal(expected[threat], counts.Mean(), 3 * standardError);
        }
    }

    [Theory]
    [InlineData(Phishing)]
    [InlineData(Login)]
    [InlineData(Steady)]
    public void On_the_compensators_clock_each_threats_simulated_waits_are_unit_exponentials(
        int threat
    )
    {
        List<double> waits = [];
        var excitation = Mixed.InitialExcitation;
        var time = 0.0;
        var wait = 0.0;
        foreach (var attack in AttackSampler.Attacks(Mixed, years: 1000, seed: 1))
        {
            var gap = attack.Years - time;
            wait += Mixed.Compensators(excitation, gap)[threat];
            excitation = Mixed.Raised(Mixed.Faded(excitation, gap), attack.Threat);
            time = attack.Years;
            if (attack.Threat == threat)
            {
                waits.Add(wait);
                wait = 0;
            }
        }

        // Kolmogorov and Smirnov's distance, against its bound at the 1% level.
        var distances = waits
            .Order()
            .Select(
                (sorted, rank) => Math.Abs(1 - Math.Exp(-sorted) - ((rank + 0.5) / waits.Count))
            );
        Assert.InRange(distances.Max(), 0, 1.63 / Math.Sqrt(waits.Count));
    }

    [Fact]
    public void A_new_process_takes_recent_attacks_from_the_nearest_term_between_the_same_threats()
    {
        var next = new HawkesProcess(
            [new Threat("scan", 7), new Threat("phishing", 30)],
            [
                new ExcitationTerm(Target: 1, Source: 1, Decay: 8, Jump: 4),
                new ExcitationTerm(Target: 0, Source: 1, Decay: 8, Jump: 1),
            ]
        );

        var transferred = ExcitationTransfer.Apply(Mixed.InitialExcitation, Mixed, next);

        // The slow phishing term held 30, which is twenty attacks of 1.5 each.
        Assert.Equal([30 + (20 * 4), 7], transferred.ToArray());
        Assert.True(ExcitationTransfer.IsNeeded(Mixed, next));
        Assert.False(
            ExcitationTransfer.IsNeeded(Mixed, new HawkesProcess(Mixed.Threats, Mixed.Terms))
        );
    }
}
