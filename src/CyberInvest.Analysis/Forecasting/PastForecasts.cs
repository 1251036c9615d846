namespace CyberInvest.Analysis;

/// <summary>A forecast made in a log's past, and what then came.</summary>
/// <param name="Origin">In UTC ticks.</param>
/// <param name="Laws">The model's law for each threat, and then for the total.</param>
/// <param name="Counts">The attacks that came, in the same order.</param>
internal sealed record PastForecast(long Origin, CountLaw[] Laws, int[] Counts)
{
    /// <summary>How far the total was from its mean.</summary>
    public double Error => Math.Abs(Counts[^1] - Laws[^1].Mean);
}

/// <summary>
/// Forecasts of one length at even steps through a log, each made when first asked for. The steps
/// count from the log's start, so later attacks do not move them.
/// </summary>
internal sealed class PastForecasts
{
    // Overlapping forecasts see more of the ways in which an error can fall.
    private const int OriginsInOneLength = 4;

    // In the first fifth of a log, the model's initial state still matters more than its attacks.
    private const int PartsOfLog = 5;

    private readonly ForecastLog _log;
    private readonly ExcitationTrack _track;
    private readonly ModelForecaster _model;
    private readonly long _firstOrigin;
    private readonly long _spacing;
    private readonly Dictionary<long, PastForecast> _made = [];

    public PastForecasts(ForecastLog log, ExcitationTrack track, ModelForecaster model)
    {
        _log = log;
        _track = track;
        _model = model;

        // On whole hours, forecasts with a rhythm share their work.
        var unit = log.Step > 0 ? log.Step : Math.Min(TimeSpan.TicksPerHour, Ahead.Ticks);
        _spacing = Math.Max(1, Ahead.Ticks / OriginsInOneLength / unit) * unit;
        _firstOrigin = log.Step > 0 ? log.Start : log.Start - (log.Start % unit);
    }

    public TimeSpan Ahead => _model.Ahead;

    /// <summary>How many of these forecasts would not overlap.</summary>
    public double Separate(int forecasts) => (double)forecasts * _spacing / Ahead.Ticks;

    /// <summary>The latest ones whose outcome was known at a time, oldest first.</summary>
    /// <param name="time">In UTC ticks.</param>
    /// <param name="lengths">How far back to go, in lengths of a forecast.</param>
    public List<PastForecast> KnownAt(long time, int lengths)
    {
        var known = _log.CompleteUntil(time);
        var latest = known - Ahead.Ticks;
        var earliest = _log.Start + ((known - _log.Start) / PartsOfLog);
        if (latest <= earliest)
        {
            return [];
        }

        var last = (latest - _firstOrigin) / _spacing;
        var first = ((earliest - _firstOrigin) / _spacing) + 1;
        first = Math.Max(first, last + 1 - (lengths * Ahead.Ticks / _spacing));
        List<PastForecast> forecasts = [];
        for (var index = first; index <= last; index++)
        {
            forecasts.Add(At(_firstOrigin + (index * _spacing)));
        }

        return forecasts;
    }

    private PastForecast At(long origin)
    {
        if (_made.TryGetValue(origin, out var made))
        {
            return made;
        }

        var laws = _model.Laws(_track.Before(origin), origin);
        var counts = new int[laws.Length];
        for (var threat = 0; threat < laws.Length - 1; threat++)
        {
            counts[threat] = _log.Count(threat, origin, origin + Ahead.Ticks);
        }

        counts[^1] = counts.Sum();
        made = new PastForecast(origin, laws, counts);
        _made.Add(origin, made);
        return made;
    }
}
