using System.Runtime.InteropServices;

namespace CyberInvest.Events;

/// <summary>
/// The two latest groups of each source. The one before is kept so that records arriving out of
/// order find theirs.
/// </summary>
internal sealed class OpenGroups(long gap, CounterMemory restored, int capacity)
{
    private static readonly Group None = new(long.MinValue / 2, long.MinValue / 2);

    private readonly Dictionary<ulong, (Group Latest, Group Before)> _sources = restored
        .Groups.Chunk(5)
        .ToDictionary(
            saved => (ulong)saved[0],
            saved => (new Group(saved[1], saved[2]), new Group(saved[3], saved[4]))
        );

    private long _forgottenUpTo = restored.GroupsForgottenUpTo;

    public long Uncertain { get; private set; } = restored.UncertainGroups;

    /// <summary>
    /// Whether a record from this source at this time starts an attack, rather than continuing one.
    /// </summary>
    public bool Starts(ulong source, long ticks)
    {
        if (_sources.Count >= 2 * capacity)
        {
            ForgetOlderHalf();
        }

        ref var groups = ref CollectionsMarshal.GetValueRefOrAddDefault(
            _sources,
            source,
            out var known
        );
        groups = known ? groups : (None, None);
        if (Joins(ref groups.Latest, ticks) || Joins(ref groups.Before, ticks))
        {
            // A late record can close the gap between the two.
            groups =
                groups.Latest.First - groups.Before.Last < gap
                    ? (new(groups.Before.First, groups.Latest.Last), None)
                    : groups;
            return false;
        }

        Uncertain +=
            (_forgottenUpTo > 0 && ticks - gap < _forgottenUpTo) || ticks < groups.Before.First
                ? 1
                : 0;
        groups =
            ticks > groups.Latest.Last
                ? (new(ticks, ticks), groups.Latest)
                : (groups.Latest, new(ticks, ticks));
        return true;
    }

    public CounterMemory Remember(CounterMemory memory)
    {
        var saved = new long[5 * _sources.Count];
        var room = saved.AsSpan();
        foreach (var (source, (latest, before)) in _sources)
        {
            (
                (ReadOnlySpan<long>)
                    [(long)source, latest.First, latest.Last, before.First, before.Last]
            ).CopyTo(room);
            room = room[5..];
        }

        return memory with
        {
            Groups = saved,
            GroupsForgottenUpTo = _forgottenUpTo,
            UncertainGroups = Uncertain,
        };
    }

    private bool Joins(ref Group group, long ticks)
    {
        var joins = ticks > group.First - gap && ticks < group.Last + gap;
        group = joins ? new(Math.Min(group.First, ticks), Math.Max(group.Last, ticks)) : group;
        return joins;
    }

    private void ForgetOlderHalf()
    {
        var lasts = _sources.Values.Select(groups => groups.Latest.Last).ToArray();
        Array.Sort(lasts);
        _forgottenUpTo = Math.Max(_forgottenUpTo, lasts[^(capacity + 1)]);
        foreach (var (source, groups) in _sources)
        {
            if (groups.Latest.Last <= _forgottenUpTo)
            {
                _sources.Remove(source);
            }
        }
    }

    private readonly record struct Group(long First, long Last);
}
