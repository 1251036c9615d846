using CyberInvest.Analysis;
using CyberInvest.Model;

namespace CyberInvest.Tests.Analysis;

/// <summary>Logs of several threats whose truth is known.</summary>
internal static class SimulatedThreats
{
    public static readonly WeeklyRhythm OfficeHours = new(
        "Europe/Berlin",
        Enumerable.Range(0, WeeklyRhythm.HoursInWeek).Select(hour => IsAtWork(hour) ? 4 : 0.5)
    );

    /// <summary>Phishing comes in waves and brings logins, which burst. Scans keep apart.</summary>
    public static HawkesProcess Campaign { get; } =
        new(
            [new Threat("phishing", 400), new Threat("logins", 300), new Threat("scans", 300)],
            [
                Term(target: 0, source: 0, decay: 500, followers: 0.5),
                Term(target: 1, source: 0, decay: 800, followers: 0.3),
                Term(target: 1, source: 1, decay: 50_000, followers: 0.4),
                Term(target: 2, source: 2, decay: 2000, followers: 0.3),
            ]
        );

    public static bool IsAtWork(int hourOfWeek) =>
        hourOfWeek < 120 && hourOfWeek % 24 is >= 8 and < 18;

    public static ExcitationTerm Term(int target, int source, double decay, double followers) =>
        new(target, source, decay, followers * decay);

    public static LoggedAttack[] Log(
        HawkesProcess process,
        double years,
        int seed,
        string entity = ""
    ) =>
        [
            .. AttackSampler
                .AttacksFrom(process, Simulated.Start.UtcTicks, years, (ulong)seed)
                .Select(attack => new LoggedAttack(
                    Simulated.Start + Years.ToSpan(attack.Years),
                    entity,
                    Threat: attack.Threat
                )),
        ];

    /// <summary>A Poisson rate whose logarithm takes a random step each week.</summary>
    public static LoggedAttack[] RandomWalk(double rate, int weeks, int seed)
    {
        const double Week = 7 * Simulated.Day;
        var random = new SeededRandom((ulong)seed);
        List<double> times = [];
        for (var week = 0; week < weeks; week++)
        {
            rate *= Math.Exp(0.4 * (random.Uniform() - 0.5));
            for (
                var time = random.Exponential() / rate;
                time < Week;
                time += random.Exponential() / rate
            )
            {
                times.Add((week * Week) + time);
            }
        }

        return Simulated.Log(times);
    }

    public static PortfolioFit Fit(IReadOnlyList<LoggedAttack> log, string zone = "UTC") =>
        new(new ThreatHistory(log, threats: 1), [Threat.DefaultName], zone);

    public static PortfolioFit Fit(IReadOnlyList<LoggedAttack> log, HawkesProcess truth)
    {
        var names = truth.Threats.Select(threat => threat.Name).ToList();
        return new PortfolioFit(new ThreatHistory(log, names.Count), names, "UTC");
    }
}
