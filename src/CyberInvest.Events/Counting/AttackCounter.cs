using CyberInvest.Text;

namespace CyberInvest.Events;

/// <summary>
/// Applies the duplicate and group rules to readings, and accounts for every record.
/// </summary>
/// <param name="group">
/// A record less than this after the last from its source and entity continues that attack.
/// </param>
/// <param name="restored">A <see cref="Snapshot"/> to continue from.</param>
/// <param name="capacity">
/// How many ids, and how many sources, are remembered at least. At most twice as many are.
/// </param>
internal sealed class AttackCounter(
    TimeSpan? group,
    CounterMemory? restored = null,
    int capacity = AttackCounter.Capacity
)
{
    public const int Capacity = 250_000;

    private readonly OpenGroups? _groups =
        group > TimeSpan.Zero ? new(group.Value.Ticks, restored ?? new(), capacity) : null;
    private HashSet<ulong> _ids = [.. restored?.Ids ?? []];
    private HashSet<ulong> _olderIds = [.. restored?.OlderIds ?? []];
    private long _forgottenIds = restored?.ForgottenIds ?? 0;
    private long _attacks = restored?.Counts.Attacks ?? 0;
    private long _spends = restored?.Counts.Spends ?? 0;
    private long _ignored = restored?.Counts.Ignored ?? 0;
    private long _duplicates = restored?.Counts.Duplicates ?? 0;
    private long _grouped = restored?.Counts.Grouped ?? 0;
    private long _rejected = restored?.Counts.Rejected ?? 0;

    public RecordCounts Counts =>
        new(_attacks, _spends, _ignored, _duplicates, _grouped, _rejected);

    /// <summary>
    /// Where bounded memory may have changed a count. Each text is fixed, so a caller can show each
    /// once.
    /// </summary>
    public IEnumerable<Warning> Warnings
    {
        get
        {
            if (_forgottenIds > 0)
            {
                yield return MemoryWarning(
                    $"Ids older than the latest {capacity:N0} are being forgotten: "
                        + "a record resent after those may count again."
                );
            }

            if (_groups?.Uncertain > 0)
            {
                yield return MemoryWarning(
                    $"More than {capacity:N0} sources were active at once, or records came very "
                        + $"late, so some that {SettingName.Group} should have joined may count "
                        + $"separately. Shorten {SettingName.Group}, or narrow the records with "
                        + $"{SettingName.Where}."
                );
            }
        }
    }

    /// <summary>
    /// How many attacks the reading adds; for a spend, 1 unless it is a duplicate.
    /// </summary>
    public int Admit(in Reading reading)
    {
        if (reading.Kind is ReadingKind.Ignored or ReadingKind.Rejected)
        {
            (reading.Kind == ReadingKind.Ignored ? ref _ignored : ref _rejected) += reading.Count;
            return 0;
        }

        // A spend and an attack are different things even when two systems happen to give them one
        // id.
        var attack = reading.Attack;
        if (
            attack.Id is not null
            && !IsNew(StableHash.Of(attack.Id, StableHash.Of(attack.Entity, (ulong)reading.Kind)))
        )
        {
            _duplicates += reading.Count;
            return 0;
        }

        if (reading.Kind == ReadingKind.Spend)
        {
            _spends++;
            return 1;
        }

        var added =
            _groups is null ? reading.Count
            : _groups.Starts(
                StableHash.Of(attack.Source, StableHash.Of(attack.Entity)),
                attack.Time.UtcTicks
            )
                ? 1
            : 0;
        _attacks += added;
        _grouped += reading.Count - added;
        return added;
    }

    public CounterMemory Snapshot()
    {
        var memory = new CounterMemory
        {
            Counts = Counts,
            Ids = [.. _ids],
            OlderIds = [.. _olderIds],
            ForgottenIds = _forgottenIds,
        };
        return _groups?.Remember(memory) ?? memory;
    }

    private static Warning MemoryWarning(string detail) =>
        new("memory", detail) { IsSerious = false };

    private bool IsNew(ulong id)
    {
        if (_olderIds.Contains(id) || !_ids.Add(id))
        {
            return false;
        }

        if (_ids.Count >= capacity)
        {
            _forgottenIds += _olderIds.Count;
            (_ids, _olderIds) = (_olderIds, _ids);
            _ids.Clear();
        }

        return true;
    }
}
