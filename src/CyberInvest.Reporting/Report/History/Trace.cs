namespace CyberInvest.Reporting;

/// <summary>A value at a time in UTC ticks.</summary>
internal readonly record struct TracePoint(long Time, double Value);

/// <summary>
/// A series of any length, thinned as it arrives. Each equal part of the span keeps its first,
/// lowest, highest and last points, which at that width draw the same line as all of them would: no
/// peak is lost.
/// </summary>
/// <param name="start">When the span starts, in ticks.</param>
/// <param name="end">When it ends.</param>
internal sealed class Trace(long start, long end)
{
    /// <summary>About one for every two pixels of a chart.</summary>
    public const int Parts = 400;

    private readonly List<TracePoint> _ofFinishedParts = [];
    private long _count;

    // The part being filled.
    private int _part = -1;
    private NumberedPoint _first;
    private NumberedPoint _lowest;
    private NumberedPoint _highest;
    private NumberedPoint _last;

    public IReadOnlyList<TracePoint> Points => [.. _ofFinishedParts, .. OfCurrentPart()];

    public TracePoint Peak => Points.MaxBy(point => point.Value);

    public double Last => _last.Value;

    /// <summary>Times must not go back.</summary>
    public void Add(long time, double value)
    {
        var point = new NumberedPoint(_count, time, value);
        var part = PartOf(time);
        if (part != _part)
        {
            _ofFinishedParts.AddRange(OfCurrentPart());
            _part = part;
            _first = point;
            _lowest = point;
            _highest = point;
        }

        if (value < _lowest.Value)
        {
            _lowest = point;
        }

        if (value > _highest.Value)
        {
            _highest = point;
        }

        _last = point;
        _count++;
    }

    private int PartOf(long time)
    {
        var share = (double)(time - start) / Math.Max(end - start, 1);
        return (int)Math.Min(share * Parts, Parts - 1);
    }

    private IEnumerable<TracePoint> OfCurrentPart()
    {
        if (_count == 0)
        {
            return [];
        }

        NumberedPoint[] kept = [_first, _lowest, _highest, _last];
        return kept.OrderBy(point => point.Number)
            .Select(point => new TracePoint(point.Time, point.Value))
            .Distinct();
    }

    /// <summary>The number keeps the order of points that have the same time.</summary>
    private readonly record struct NumberedPoint(long Number, long Time, double Value);
}
