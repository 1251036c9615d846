using System.Reactive.Subjects;
using CyberInvest.Events;
using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>
/// What is checkpointed as one: a fleet, and the lanes that feed it. A whole feed, or in keyed mode
/// one partition.
/// </summary>
internal sealed class Shard : IDisposable
{
    private readonly RunSettings _settings;
    private readonly Delivery _delivery;
    private readonly KeyRule? _keys;
    private readonly Subject<AgentInput> _inputs = new();
    private readonly List<Lane> _lanes = [];
    private readonly Dictionary<int, Bookmark> _bookmarks;
    private Lane? _lastTaken;
    private DateTimeOffset? _lastAttack;
    private int _gaps;
    private long _revision;

    public Shard(
        int id,
        Policy policy,
        Checkpoint? restored,
        RunSettings settings,
        Delivery delivery,
        KeyRule? keys
    )
    {
        Id = id;
        _settings = settings;
        _delivery = delivery;
        _keys = keys;
        IsRestored = restored is not null;
        Partitions = restored?.Partitions ?? 0;
        _gaps = restored?.Gaps ?? 0;
        _revision = restored?.Revision ?? 0;
        _bookmarks = restored?.Bookmarks.ToDictionary(bookmark => bookmark.Partition) ?? [];
        Fleet = new(policy, settings.Agent with { WatchEmptyFeed = keys is null }, restored?.Fleet);
        Fleet.SetAside += reading => SetAside(reading, _lastTaken!.Current);
        _inputs
            .Decide(Fleet)
            .Subscribe(output =>
            {
                IsUnsaved = true;
                delivery.Outputs.Add(output);
            });
    }

    public int Id { get; }

    public Fleet Fleet { get; }

    public bool IsRestored { get; }

    /// <summary>
    /// How many partitions the topic has; at first, how many it had at the checkpoint.
    /// </summary>
    public int Partitions { get; set; }

    public bool IsUnsaved { get; set; } = true;

    public Lane AddLane(int partition, string origin)
    {
        _bookmarks.Remove(partition, out var bookmark);
        _lanes.Add(
            new(
                partition,
                new(origin, _settings.Reading, _settings.Clock, bookmark?.Memory),
                bookmark
            )
        );
        return _lanes[^1];
    }

    /// <summary>
    /// Keeps the state but drops every lane and bookmark, for a feed whose offsets mean nothing any
    /// more.
    /// </summary>
    public void ForgetPlaces()
    {
        _gaps = _gaps + _lanes.Sum(lane => lane.Gaps) + 1;
        Partitions = 0;
        IsUnsaved = true;
        _lanes.Clear();
        _bookmarks.Clear();
    }

    /// <summary>
    /// Applies readings in time order, up to a limit on them and on their outputs. True if that
    /// limit was reached.
    /// </summary>
    public bool Apply(int limit)
    {
        var applied = 0;
        foreach (var lane in PartitionMerge.InOrder(_lanes))
        {
            var reading = _keys?.Apply(lane.Take(), lane.Current.Key, this) ?? lane.Take();
            if (reading.Kind == ReadingKind.Rejected)
            {
                SetAside(reading, lane.Current);
            }

            WatchForMisdatedPartition(reading);
            _lastTaken = lane;
            IsUnsaved = true;
            _inputs.OnNext(AgentInput.Of(reading));
            if (++applied >= limit || _delivery.Outputs.Count >= limit)
            {
                return true;
            }
        }

        return false;
    }

    public void Send(AgentInput input) => _inputs.OnNext(input);

    public IEnumerable<Bookmark> Bookmarks() => _lanes.Select(lane => lane.Bookmark());

    public Checkpoint Checkpoint(string feed, Dictionary<string, string> terms, ulong policy) =>
        new(
            Id,
            feed,
            Partitions,
            _gaps + _lanes.Sum(lane => lane.Gaps),
            ++_revision,
            terms,
            policy,
            [.. Bookmarks(), .. _bookmarks.Values],
            Fleet.Snapshot()
        );

    public void Dispose() => _inputs.Dispose();

    // --year dates each partition's first record, so one that starts after New Year lands most of a
    // year before the others.
    private void WatchForMisdatedPartition(in Reading reading)
    {
        if (
            _settings.Reading.Year is null
            || _lanes.Count < 2
            || reading.Kind != ReadingKind.Attack
        )
        {
            return;
        }

        if (reading.Attack.Time - _lastAttack is { TotalDays: > 180 } gap)
        {
            _settings.Notices.Warn(
                $"There are {gap.TotalDays:0} days with no attack. --year dates the first record of each partition, "
                    + "so one that starts after New Year is read a year early, and the figures are then wrong. "
                    + "Leave --year out, or use one partition."
            );
        }

        _lastAttack = reading.Attack.Time;
    }

    private void SetAside(in Reading reading, in FeedMessage message)
    {
        if (_settings.Reading.Strict && reading.Kind == ReadingKind.Rejected)
        {
            throw new InvalidDataException(
                $"{reading.Origin}:{reading.Position}: {reading.Reason}. Without --strict such records are counted and skipped."
            );
        }

        _delivery.Rejections.Add(new(reading, message));
    }
}
