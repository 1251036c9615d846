using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// One entity's excitation as its log is read in order of time. As in the agent, it begins from the
/// model's initial excitation at the entity's first attack.
/// </summary>
internal sealed class LogState
{
    private readonly Portfolio _portfolio;
    private readonly long[] _attacks;
    private readonly double[] _expected;

    /// <param name="portfolio">The model.</param>
    /// <param name="entity">Whose attacks these are.</param>
    /// <param name="start">The time of the first, in UTC ticks.</param>
    public LogState(Portfolio portfolio, string entity, long start)
    {
        _portfolio = portfolio;
        _attacks = new long[portfolio.Threats.Length];
        _expected = new double[portfolio.Threats.Length];
        Entity = entity;
        Start = start;
        Time = start;
        Excitation = portfolio.Attacks.InitialExcitation;
    }

    public string Entity { get; }

    public long Start { get; }

    public long Time { get; private set; }

    public SmallVector Excitation { get; private set; }

    /// <summary>By threat, the attacks so far.</summary>
    public IReadOnlyList<long> Attacks => _attacks;

    /// <summary>By threat, the attacks that the model expected, moment by moment.</summary>
    public IReadOnlyList<double> Expected => _expected;

    /// <summary>This excitation with the file's levels, which describe today's defences.</summary>
    public PlanStart PlanStart => PlanStart.Of(_portfolio) with { Excitation = Excitation };

    /// <summary>Lets time pass with no attack.</summary>
    public void AdvanceTo(long time)
    {
        if (time <= Time)
        {
            return;
        }

        var expected = _portfolio.Attacks.CompensatorsBetween(Excitation, Time, time);
        for (var threat = 0; threat < _expected.Length; threat++)
        {
            _expected[threat] += expected[threat];
        }

        Excitation = _portfolio.Attacks.FadedBetween(Excitation, Time, time);
        Time = time;
    }

    public void AddAttack(long time, int threat)
    {
        AdvanceTo(time);
        Excitation = _portfolio.Attacks.RaisedLate(Excitation, threat, time, Time);
        _attacks[threat]++;
    }
}
