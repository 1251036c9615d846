using CyberInvest.Events;
using CyberInvest.Text;

namespace CyberInvest.Agent;

/// <summary>
/// Settles what each record counts for: its key names the entity, the agent's options screen it,
/// and the shard's counter drops duplicates and groups retries.
/// </summary>
internal sealed class CountingStep(ShardSet shards, CountingOptions options)
{
    // Worded once, because a whole backlog can be screened out for one reason.
    private readonly string _beforeStart = $"it is dated before {SettingName.Start}";
    private readonly string _spendIsAssumed =
        $"spend records count only with {SettingName.Spend} reported";
    private readonly string _tooManyEntities =
        $"there are over a million entities; check {SettingName.EntityField}";

    /// <summary>False for a record that does not count.</summary>
    public bool TryCount(in AgentInput input, out CountedInput counted)
    {
        if (input.Kind == InputKind.Record)
        {
            counted = CountRecord(input);
            return counted.Occurrences > 0;
        }

        counted = new CountedInput
        {
            Kind = input.Kind,
            Occurrences = 1,
            Event = new EntityEvent(Cause.Tick, input.Time.UtcTicks),
            Signal = input.Signal,
        };
        return true;
    }

    private static string EntityOf(in Reading reading) =>
        reading.Attack.Entity ?? Attack.DefaultEntity;

    private CountedInput CountRecord(in AgentInput input)
    {
        var shard = shards[input.Shard];
        shard.IsUnsaved = true;

        var reading = input.Reading;
        if (options.Keys is not null)
        {
            reading = options.Keys.Apply(reading, input.Message.Key, shard);
        }

        if (reading.Kind == ReadingKind.Rejected)
        {
            SetAside(reading, input.Message, options.OnUnreadable);
        }
        else if (reading.Kind != ReadingKind.Ignored && ScreenOut(ref reading, shard.State))
        {
            SetAside(reading, input.Message, options.OnScreenedOut);
        }

        var occurrences = shard.State.Counter.Admit(reading);
        var cause = reading.Kind == ReadingKind.Spend ? Cause.Spend : Cause.Attack;
        return new CountedInput
        {
            Kind = InputKind.Record,
            Occurrences = occurrences,
            Event = new EntityEvent(cause, reading.Attack.Time.UtcTicks, reading.Amount)
            {
                Threat = reading.Threat,
                Control = reading.Control,
            },
            Shard = shard,
            Entity = EntityOf(reading),
        };
    }

    /// <summary>True if the reading must not count. It then says why.</summary>
    private bool ScreenOut(ref Reading reading, AgentState agentState)
    {
        if (reading.Attack.Time < agentState.Options.Start)
        {
            reading = reading with { Kind = ReadingKind.Ignored, Reason = _beforeStart };
            return true;
        }

        if (reading.Kind == ReadingKind.Spend && agentState.Options.Spend == SpendMode.Assumed)
        {
            reading = reading with { Kind = ReadingKind.Ignored, Reason = _spendIsAssumed };
            return true;
        }

        if (!agentState.HasRoomFor(EntityOf(reading)))
        {
            reading = reading with { Kind = ReadingKind.Rejected, Reason = _tooManyEntities };
            return true;
        }

        return false;
    }

    private void SetAside(in Reading reading, in FeedMessage message, Action<Rejection>? report)
    {
        if (options.Strict && reading.Kind == ReadingKind.Rejected)
        {
            throw new InvalidDataException(
                $"{reading.Origin}:{reading.Position}: {reading.Reason}. "
                    + $"Without {SettingName.Strict} such records are counted and skipped."
            );
        }

        report?.Invoke(new Rejection(reading, message));
    }
}
