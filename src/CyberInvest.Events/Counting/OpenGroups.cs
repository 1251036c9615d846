using System.Runtime.InteropServices;

namespace CyberInvest.Events;

/// <summary>
/// The two latest groups of each source. The previous one is kept so that records arriving out of
/// order find theirs.
/// </summary>
internal sealed class OpenGroups
{
    // The layout of CounterMemory.Groups.
    private const int NumbersPerSource = 5;

    // Long before any record, yet far enough from the limit that subtracting the gap is safe.
    private static readonly TickRange None = new(long.MinValue / 2, long.MinValue / 2);

    private readonly long _gapTicks;
    private readonly int _capacity;
    private readonly Dictionary<ulong, SourceGroups> _sources = [];
    private long _forgottenUpTo;

    public OpenGroups(TimeSpan gap, CounterMemory restored, int capacity)
    {
        _gapTicks = gap.Ticks;
        _capacity = capacity;
        _forgottenUpTo = restored.GroupsForgottenUpTo;
        Uncertain = restored.UncertainGroups;

        foreach (var saved in restored.Groups.Chunk(NumbersPerSource))
        {
            var latest = new TickRange(saved[1], saved[2]);
            var previous = new TickRange(saved[3], saved[4]);
            _sources.Add((ulong)saved[0], new SourceGroups(latest, previous));
        }
    }

    /// <summary>Attacks that may have continued a forgotten group.</summary>
    public long Uncertain { get; private set; }

    /// <summary>
    /// Adds a record from this source at this time. True when it starts an attack, and false when
    /// it continues one.
    /// </summary>
    public bool Add(ulong source, long ticks)
    {
        if (_sources.Count >= 2 * _capacity)
        {
            ForgetOlderHalf();
        }

        ref var groups = ref CollectionsMarshal.GetValueRefOrAddDefault(
            _sources,
            source,
            out var isKnown
        );
        if (!isKnown)
        {
            groups = new SourceGroups(None, None);
        }

        if (TryContinue(ref groups, ticks))
        {
            return false;
        }

        var mayJoinForgotten = _forgottenUpTo > 0 && ticks - _gapTicks < _forgottenUpTo;
        if (mayJoinForgotten || ticks < groups.Previous.Start)
        {
            Uncertain++;
        }

        var started = new TickRange(ticks, ticks);
        if (ticks > groups.Latest.End)
        {
            groups = new SourceGroups(Latest: started, Previous: groups.Latest);
        }
        else
        {
            groups.Previous = started;
        }

        return true;
    }

    public CounterMemory SaveTo(CounterMemory memory)
    {
        var saved = new long[NumbersPerSource * _sources.Count];
        var at = 0;
        foreach (var (source, groups) in _sources)
        {
            saved[at] = (long)source;
            saved[at + 1] = groups.Latest.Start;
            saved[at + 2] = groups.Latest.End;
            saved[at + 3] = groups.Previous.Start;
            saved[at + 4] = groups.Previous.End;
            at += NumbersPerSource;
        }

        return memory with
        {
            Groups = saved,
            GroupsForgottenUpTo = _forgottenUpTo,
            UncertainGroups = Uncertain,
        };
    }

    private bool TryContinue(ref SourceGroups groups, long ticks)
    {
        if (Reaches(groups.Latest, ticks))
        {
            groups.Latest = groups.Latest.Including(ticks);
        }
        else if (Reaches(groups.Previous, ticks))
        {
            groups.Previous = groups.Previous.Including(ticks);
        }
        else
        {
            return false;
        }

        // A late record can close the gap between the two.
        if (groups.Latest.Start - groups.Previous.End < _gapTicks)
        {
            var merged = new TickRange(groups.Previous.Start, groups.Latest.End);
            groups = new SourceGroups(merged, None);
        }

        return true;
    }

    private bool Reaches(TickRange group, long ticks) =>
        ticks > group.Start - _gapTicks && ticks < group.End + _gapTicks;

    private void ForgetOlderHalf()
    {
        var lastSeen = _sources.Values.Select(groups => groups.Latest.End).ToArray();
        Array.Sort(lastSeen);
        _forgottenUpTo = Math.Max(_forgottenUpTo, lastSeen[^(_capacity + 1)]);

        foreach (var (source, groups) in _sources)
        {
            if (groups.Latest.End <= _forgottenUpTo)
            {
                _sources.Remove(source);
            }
        }
    }

    /// <summary>Each group is the times of its first and last records.</summary>
    private record struct SourceGroups(TickRange Latest, TickRange Previous);
}
