using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Tests.Model;

public sealed class WeeklyRhythmTests
{
    private const long Hour = TimeSpan.TicksPerHour;
    private const long Day = TimeSpan.TicksPerDay;

    // A Monday. Berlin's clocks go forward on the Sunday after, and Lord Howe's go back a week
    // later.
    private static readonly long Monday = new DateTime(
        2024,
        3,
        25,
        0,
        0,
        0,
        DateTimeKind.Utc
    ).Ticks;

    [Fact]
    public void Hours_are_local_and_follow_daylight_saving()
    {
        var rhythm = Uneven("Europe/Berlin");

        Assert.Equal(9, rhythm.HourOfWeek(Monday + (8 * Hour)));
        Assert.Equal(10, rhythm.HourOfWeek(Monday + (7 * Day) + (8 * Hour)));
        Near.Relative(1, rhythm.Factors.Average(), 1e-14);
    }

    [Theory]
    [InlineData("UTC")]
    [InlineData("europe/berlin")]
    [InlineData("Australia/Lord_Howe")]
    [InlineData("Pacific Standard Time")]
    [InlineData("+05:45")]
    public void The_clock_is_the_integral_of_the_factor_and_can_be_read_backwards(string zone)
    {
        const long Step = 15 * TimeSpan.TicksPerMinute;
        var rhythm = Uneven(zone);
        var sum = 0.0;

        Assert.Equal(rhythm, Uneven(rhythm.Zone));
        for (var time = Monday; time < Monday + (230 * Day); time += Step)
        {
            var probe = time + 12_345;
            var expected = sum + (rhythm.FactorAt(time) * 12_345 / Years.Ticks);
            Assert.Equal(expected, rhythm.ClockYears(Monday, probe), tolerance: 1e-12);

            // A double holds a year to a few ticks.
            Assert.InRange(rhythm.After(Monday, rhythm.ClockYears(Monday, probe)) - probe, -5, 5);
            sum += rhythm.FactorAt(time) * Step / Years.Ticks;
        }

        Assert.Equal(Utc.Never, rhythm.After(Monday, double.PositiveInfinity));
    }

    [Fact]
    public void A_late_attack_adds_what_a_punctual_one_would_have_left()
    {
        var process = TwoClocks();
        var attackTime = Monday + (4 * Day) + (15 * Hour);
        var now = Monday + (7 * Day) + (3 * Hour);
        var start = process.InitialExcitation;

        var atAttack = process.Raised(process.FadedBetween(start, Monday, attackTime), threat: 0);
        var punctual = process.FadedBetween(atAttack, attackTime, now);
        var late = process.RaisedLate(
            process.FadedBetween(start, Monday, now),
            threat: 0,
            attackTime,
            now
        );

        Assert.Equal(punctual.ToArray(), late.ToArray(), (a, b) => Math.Abs(a - b) < 1e-12 * a);
    }

    [Fact]
    public void A_followed_position_fades_and_takes_late_attacks_on_the_threats_clock()
    {
        var threat = new PortfolioThreat("mail", Uncertain.Exactly(1), LossLaw.FromInterval(1, 2))
        {
            Attacks = new ThreatAttacks(Baseline: 900)
            {
                ExcitedBy = [new ExcitedBy("mail", Decay: 400, Jump: 160, Initial: 2000)],
                Rhythm = Uneven("Europe/Berlin"),
            },
        };
        var portfolio = new Portfolio
        {
            Economics = new PortfolioEconomics(HorizonYears: 1),
            Threats = [threat],
        };
        var follower = new PolicyFollower(PortfolioSolver.Solve(portfolio), new FollowOptions());
        var saturday = Monday + (5 * Day);
        var now = saturday + (2 * Day);

        var halfway = follower.AdvanceTo(follower.Begin(saturday), saturday + Day);
        var position = follower.AfterAttack(
            follower.AdvanceTo(halfway, now),
            threat: 0,
            age: 2 / Years.Days
        );

        var left = Math.Exp(-400 * threat.Attacks.Rhythm.ClockYears(saturday, now));
        Near.Relative(900 + ((2000 + 160) * left), position.Intensity, 1e-12);
    }

    [Fact]
    public void The_compensator_is_the_integral_of_the_intensity()
    {
        const long Step = TimeSpan.TicksPerMinute;
        var process = TwoClocks();
        var start = process.InitialExcitation;
        var end = Monday + (8 * Day);
        var sums = SmallVector.Zeros(2);
        for (var time = Monday + (Step / 2); time < end; time += Step)
        {
            sums += process.IntensitiesAt(process.FadedBetween(start, Monday, time), time);
        }

        var areas = process.CompensatorsBetween(start, Monday, end);

        Near.Relative(sums[0] * Step / Years.Ticks, areas[0], 1e-6);
        Near.Relative(sums[1] * Step / Years.Ticks, areas[1], 1e-6);
    }

    [Fact]
    public void Sampled_attacks_average_what_the_calendar_forecast_expects()
    {
        const int Runs = 3000;
        var process = TwoClocks();
        var from = Monday + (4 * Day) + (Hour / 3);
        var to = from + (3 * Day);
        var expected = new CalendarForecaster(process).Between(process.InitialExcitation, from, to);
        var years = Utc.YearsBetween(from, to);

        var runs = Enumerable
            .Range(0, Runs)
            .Select(seed => AttackSampler.AttacksFrom(process, from, years, (ulong)seed).ToList())
            .ToList();

        var withoutRhythm = process.Forecaster(years).ExpectedAttacks(process.InitialExcitation);
        for (var threat = 0; threat < 2; threat++)
        {
            var counts = runs.ConvertAll(run =>
                (double)run.Count(attack => attack.Threat == threat)
            );
            var mean = counts.Average();
            var error = Math.Sqrt(counts.Average(count => (count - mean) * (count - mean)) / Runs);
            Assert.Equal(expected.Attacks[threat], mean, tolerance: 3 * error);
            Assert.NotEqual(withoutRhythm[threat], mean, tolerance: 6 * error);
        }
    }

    // Busy in office hours, and never the same in two hours running.
    private static WeeklyRhythm Uneven(string zone) =>
        new(
            zone,
            Enumerable
                .Range(0, WeeklyRhythm.HoursInWeek)
                .Select(hour =>
                    (hour < 120 && hour % 24 is >= 8 and < 18 ? 8 : 1) + (hour % 5 / 4.0)
                )
        );

    private static HawkesProcess TwoClocks() =>
        new(
            [
                new Threat("mail", Baseline: 900) { Rhythm = Uneven("Europe/Berlin") },
                new Threat("web", Baseline: 300),
            ],
            [
                new ExcitationTerm(Target: 0, Source: 0, Decay: 400, Jump: 160, Initial: 2000),
                new ExcitationTerm(Target: 1, Source: 0, Decay: 600, Jump: 420, Initial: 100),
                new ExcitationTerm(Target: 0, Source: 1, Decay: 100, Jump: 20, Initial: 50),
            ]
        );
}
