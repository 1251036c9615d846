namespace CyberInvest.Reporting;

/// <summary>
/// A series of any length, thinned as it arrives. Each equal part of the span keeps its first,
/// lowest, highest and last points, which at that width draw the same line as all of them would: no
/// peak is lost.
/// </summary>
/// <param name="start">When the span starts, in ticks.</param>
/// <param name="end">When it ends.</param>
internal sealed class Trace(long start, long end)
{
    public const int Parts = 400;

    private readonly List<(long Time, double Value)> _kept = [];
    private Point _first;
    private Point _lowest;
    private Point _highest;
    private Point _last;
    private int _part = -1;
    private long _count;

    public IReadOnlyList<(long Time, double Value)> Points =>
        _count == 0 ? [] : [.. _kept, .. OfPart()];

    public (long Time, double Value) Peak => Points.MaxBy(point => point.Value);

    public double Last => _last.Value;

    /// <summary>Times must not go back.</summary>
    public void Add(long time, double value)
    {
        var point = new Point(_count++, time, value);
        var part = (int)
            Math.Min((double)(time - start) / Math.Max(end - start, 1) * Parts, Parts - 1);
        if (part != _part)
        {
            _kept.AddRange(_part < 0 ? [] : OfPart());
            _part = part;
            _first = point;
            _lowest = point;
            _highest = point;
        }

        _lowest = value < _lowest.Value ? point : _lowest;
        _highest = value > _highest.Value ? point : _highest;
        _last = point;
    }

    private IEnumerable<(long Time, double Value)> OfPart() =>
        new[] { _first, _lowest, _highest, _last }
            .OrderBy(point => point.Order)
            .Select(point => (point.Time, point.Value))
            .Distinct();

    private readonly record struct Point(long Order, long Time, double Value);
}
