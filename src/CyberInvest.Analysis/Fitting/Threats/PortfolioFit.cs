using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// The wider attack process of a log: several threats, each with its time scales, its links and
/// its weekly rhythm. Given the log, the threats' likelihoods are separate, so each is fitted
/// alone.
/// </summary>
internal sealed class PortfolioFit
{
    // Most of the search is done on a sample of a busy threat's attacks, and is finished on all of
    // them, up to a number that bounds the memory.
    private const int RowsToSketch = 5000;
    private const int MostRows = 500_000;

    // Short enough to read in a model file.
    private const int Digits = 6;

    // A threat that was never seen is not impossible. Half an attack is Jeffreys's estimate.
    private const double AttacksIfNone = 0.5;

    private readonly IReadOnlyList<string> _names;
    private readonly Threat[] _clocks;
    private readonly RateMix?[] _mixes;
    private readonly double[] _rates;
    private readonly double[] _usualRates;

    /// <param name="history">The attacks.</param>
    /// <param name="names">The name of each of its threats.</param>
    /// <param name="zone">The zone of the rhythms.</param>
    /// <param name="roughRows">For a quick and rough fit, the most rows to use throughout.</param>
    public PortfolioFit(
        ThreatHistory history,
        IReadOnlyList<string> names,
        string zone,
        int? roughRows = null
    )
    {
        History = history;
        _names = names;
        _clocks = new Threat[names.Count];
        _mixes = new RateMix?[names.Count];
        _rates = new double[names.Count];
        _usualRates = new double[names.Count];
        ParallelWork.Run(names.Count, threat => Fit(threat, zone, roughRows), progress: null);
        Threats = [.. Enumerable.Range(0, names.Count).Select(Describe)];
        Process = PortfolioProcess.Of(names, [.. Threats.Select(threat => threat.Attacks)]);
    }

    public ThreatHistory History { get; }

    public IReadOnlyList<ThreatFit> Threats { get; }

    /// <summary>The attacks of all threats, for one entity.</summary>
    public HawkesProcess Process { get; }

    /// <summary>The history with its threats taken together.</summary>
    public AttackHistory Pooled => field ??= AttackHistory.Of(History);

    private static double Round(double value) => Significant.Round(value, Digits);

    private void Fit(int threat, string zone, int? roughRows)
    {
        var count = History.CountOf(threat);
        _clocks[threat] = new Threat(_names[threat], Baseline: 0);
        if (count >= ThreatFit.FewestAttacks)
        {
            var rhythm = RhythmSearch.Find(History, threat, zone);
            _clocks[threat] = _clocks[threat] with { Rhythm = rhythm };
            _mixes[threat] = Search(threat, roughRows);
        }

        _rates[threat] = RateSince(threat, History.Start);

        // The user's incidents are today's, and a level that wanders may have left its old rate.
        var lastYear = Math.Max(History.Start, History.End - (long)Years.Ticks);
        var wanders = _mixes[threat] is { Wanders: true };
        _usualRates[threat] = wanders ? RateSince(threat, lastYear) : _rates[threat];
    }

    private double RateSince(int threat, long from)
    {
        var count = Math.Max(History.CountOf(threat, from, History.End), AttacksIfNone);
        return count / (_clocks[threat].ClockYears(from, History.End) * History.Entities);
    }

    private RateMix Search(int threat, int? roughRows)
    {
        var sources = Enumerable
            .Range(0, _names.Count)
            .Where(source => History.CountOf(source) >= AttackHistory.FewestAttacks)
            .ToList();
        var mostRows = roughRows ?? MostRows;
        RateMix? sketch = null;
        if (Math.Min(History.CountOf(threat), mostRows) > 2 * RowsToSketch)
        {
            sketch = SearchOn(RowsToSketch).Sketch();
        }

        return SearchOn(mostRows).Run(sketch);

        TermSearch SearchOn(int rows) =>
            new(new RateColumns(History, threat, Clock, rows), sources);

        double Clock(long ticks) => _clocks[threat].ClockYears(History.Start, ticks);
    }

    private ThreatFit Describe(int threat)
    {
        var mix = _mixes[threat];
        var attacks = new ThreatAttacks(Round((mix?.BaselineShare ?? 1) * _rates[threat]))
        {
            Usual = Round(_usualRates[threat]),
            ExcitedBy = mix is null ? [] : [.. Terms(threat, mix)],
            Rhythm = _clocks[threat].Rhythm,
            ForecastSettings = new ForecastSettings
            {
                FittedFrom = History.First,
                FittedUntil = History.Last,
            },
        };
        var wanders = mix is { Wanders: true };
        return new ThreatFit(
            _names[threat],
            History.CountOf(threat),
            _rates[threat],
            attacks,
            wanders
        );
    }

    // Its own scales come first, each source's from the slowest.
    private IEnumerable<ExcitedBy> Terms(int threat, RateMix mix)
    {
        var scales = new TimeScales(History.Length, History.Step);
        var columns = mix
            .Columns.Index()
            .OrderBy(entry => entry.Item.Source != threat)
            .ThenBy(entry => entry.Item.Source)
            .ThenBy(entry => entry.Item.Scale);
        foreach (var (index, column) in columns)
        {
            var source = column.Source;
            var followers = mix.Weight(index) * _rates[threat] / _rates[source];
            var decay = Round(scales.Decay(column.Scale));

            // A plan made without a log then starts from a usual year.
            double? initial = null;
            if (_usualRates[source] != _rates[source])
            {
                initial = Round(followers * _usualRates[source]);
            }

            yield return new ExcitedBy(_names[source], decay, Round(followers * decay), initial);
        }
    }
}
