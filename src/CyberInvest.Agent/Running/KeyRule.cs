using CyberInvest.Events;

namespace CyberInvest.Agent;

/// <summary>
/// Makes a message's key its entity, and stops on evidence that the topic does not keep each entity
/// in one partition.
/// </summary>
internal sealed class KeyRule(RunSettings settings)
{
    private readonly Dictionary<string, int> _homes = [];
    private bool _warnedOfNames;
    private bool _acceptedUnkeyed;
    private bool _acceptedSplit;

    public Reading Apply(in Reading reading, string? key, Shard shard)
    {
        if (reading.Kind is ReadingKind.Ignored or ReadingKind.Rejected)
        {
            return reading;
        }

        if (key is null or { Length: > Limits.TextBytes })
        {
            // One stray message must not stop every tenant, but a partition that opens with one is
            // not keyed at all.
            if (key is null && !_acceptedUnkeyed && shard.Fleet.Counts.Attacks == 0)
            {
                settings.Gaps.Meet(
                    $"{reading.Origin}: the message at offset {reading.Position} has no key, so this topic is not keyed by entity. "
                        + "Leave out --keyed, or have the producers set the entity as the key"
                );
                _acceptedUnkeyed = true;
            }

            return reading with
            {
                Kind = ReadingKind.Rejected,
                Reason = key is null ? "it has no key" : "its key is too long",
            };
        }

        if (!_homes.TryGetValue(key, out var home) && _homes.Count < Limits.Entities)
        {
            _homes[key] = shard.Id;
        }
        else if (home != shard.Id && !_acceptedSplit && _homes.ContainsKey(key))
        {
            settings.Gaps.Meet(
                $"Key {key} is in partitions {home} and {shard.Id}, so each would count only part of its attacks. "
                    + "Leave out --keyed, or give all producers the same partitioner"
            );
            _acceptedSplit = true;
        }

        if (
            !_warnedOfNames
            && reading.Attack.Entity is not Attack.DefaultEntity and var named
            && named != key
        )
        {
            _warnedOfNames = true;
            settings.Notices.Warn(
                $"A record names the entity {named}, but has the key {key}. With --keyed, the key is the entity."
            );
        }

        return reading with
        {
            Attack = reading.Attack with { Entity = key },
        };
    }
}
