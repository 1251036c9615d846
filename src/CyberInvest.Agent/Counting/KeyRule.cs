using CyberInvest.Events;
using CyberInvest.Text;

namespace CyberInvest.Agent;

/// <summary>
/// Makes a message's key its entity, and stops on evidence that the topic does not keep each entity
/// in one partition.
/// </summary>
internal sealed class KeyRule(RunSettings settings)
{
    private readonly Dictionary<string, int> _partitionOfKey = [];
    private bool _warnedOfNames;
    private bool _acceptedUnkeyed;
    private bool _acceptedSplit;

    public Reading Apply(in Reading reading, string? key, Shard shard)
    {
        if (reading.Kind is ReadingKind.Ignored or ReadingKind.Rejected)
        {
            return reading;
        }

        if (key is null)
        {
            RequireKeyedTopic(reading, shard);
            return reading with { Kind = ReadingKind.Rejected, Reason = "it has no key" };
        }

        if (key.Length > Limits.TextBytes)
        {
            return reading with { Kind = ReadingKind.Rejected, Reason = "its key is too long" };
        }

        RequireOnePartition(key, shard.Id);
        WarnIfNamedOtherwise(reading.Attack.Entity, key);
        return reading with { Attack = reading.Attack with { Entity = key } };
    }

    // One stray message must not stop every tenant, but a partition that opens with one is not
    // keyed at all.
    private void RequireKeyedTopic(in Reading unkeyed, Shard shard)
    {
        if (_acceptedUnkeyed || shard.State.Counts.Attacks > 0)
        {
            return;
        }

        settings.Gaps.StopOrWarn(
            $"{unkeyed.Origin}: the message at offset {unkeyed.Position} has no key, "
                + $"so this topic is not keyed by entity. Leave out {SettingName.Keyed}, "
                + "or have the producers set the entity as the key"
        );
        _acceptedUnkeyed = true;
    }

    private void RequireOnePartition(string key, int partition)
    {
        if (!_partitionOfKey.TryGetValue(key, out var first))
        {
            if (_partitionOfKey.Count < Limits.Entities)
            {
                _partitionOfKey[key] = partition;
            }

            return;
        }

        if (first != partition && !_acceptedSplit)
        {
            settings.Gaps.StopOrWarn(
                $"Key {key} is in partitions {first} and {partition}, so each would count only "
                    + $"part of its attacks. Leave out {SettingName.Keyed}, "
                    + "or give all producers the same partitioner"
            );
            _acceptedSplit = true;
        }
    }

    private void WarnIfNamedOtherwise(string entity, string key)
    {
        if (!_warnedOfNames && entity != Attack.DefaultEntity && entity != key)
        {
            _warnedOfNames = true;
            settings.Logger.KeyOverridesEntity(entity, key, SettingName.Keyed);
        }
    }
}
