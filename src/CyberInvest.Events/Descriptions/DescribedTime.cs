namespace CyberInvest.Events;

/// <summary>Takes a record's time from the fields that its description names.</summary>
internal static class DescribedTime
{
    // Every zone's offset is a whole number of these.
    private const long OffsetStep = 15 * TimeSpan.TicksPerMinute;

    // How long a record may take to reach the sender of its wrapper.
    private const long MaxDelay = TimeSpan.TicksPerMinute;

    public static void Read(Description described, Fields fields, ParsedRecord record)
    {
        foreach (var selector in described.Time)
        {
            var text = selector.Read(fields);
            if (text.IsEmpty)
            {
                continue;
            }

            // Some senders write 0 for a start that they do not know, so the next field is tried.
            if (!TimeParser.TryParse(fields[fields.Trim(text)], out var stamp))
            {
                if (!record.HasTime)
                {
                    record.SetTime(text, selector.Name, stamp: default);
                }

                continue;
            }

            stamp = WithZone(stamp, described, fields);
            if (!WrapperKnowsBetter(record.Timestamp, stamp))
            {
                record.SetTime(text, selector.Name, stamp);
            }

            return;
        }

        if (record.Time.IsEmpty)
        {
            record.TimeFrom(TimeFieldNames.Usual);
        }
    }

    private static bool HasZone(in RawTimestamp stamp) =>
        stamp.IsInstant
        || stamp.OffsetMinutes is not null
        || stamp.Abbreviation != 0
        || stamp.Zone != 0;

    private static RawTimestamp WithZone(RawTimestamp stamp, Description described, Fields fields)
    {
        if (HasZone(stamp))
        {
            return stamp;
        }

        var zone = Selector.First(described.Zone, fields);
        if (!zone.IsEmpty)
        {
            return Zones.Apply(stamp, fields[zone]);
        }

        return described.IsUtc ? stamp with { OffsetMinutes = 0 } : stamp;
    }

    // A wrapper's time is better when it has the year that the record's lacks, or when it has the
    // zone and is plainly the same moment.
    private static bool WrapperKnowsBetter(in RawTimestamp wrapper, in RawTimestamp own)
    {
        if (!wrapper.HasYear || !own.HasYear)
        {
            return wrapper.HasYear;
        }

        if (HasZone(own) || !HasZone(wrapper) || !TryGetClock(wrapper, out var wrapperClock))
        {
            return false;
        }

        if (!TryGetClock(own, out var ownClock))
        {
            return false;
        }

        var gap = Math.Abs(wrapperClock - ownClock);
        var delay = Math.Min(gap % OffsetStep, OffsetStep - (gap % OffsetStep));
        return gap <= TimeSpan.TicksPerDay && delay <= MaxDelay;
    }

    private static bool TryGetClock(in RawTimestamp stamp, out long ticks)
    {
        ticks = stamp.Ticks;
        if (stamp.IsInstant)
        {
            return true;
        }

        if (!RawTimestamp.IsValidDate(stamp.Year, stamp.Month, stamp.Day))
        {
            return false;
        }

        ticks += new DateOnly(stamp.Year, stamp.Month, stamp.Day).DayNumber * TimeSpan.TicksPerDay;
        return true;
    }
}
