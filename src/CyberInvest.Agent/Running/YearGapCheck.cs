using CyberInvest.Events;
using CyberInvest.Text;

namespace CyberInvest.Agent;

/// <summary>
/// Warns of partitions that were given the wrong year. The year setting dates each partition's
/// first record, so one that starts after New Year lands most of a year before the others.
/// </summary>
internal sealed class YearGapCheck(RunSettings settings)
{
    private static readonly TimeSpan HalfAYear = TimeSpan.FromDays(180);

    private DateTimeOffset? _lastAttack;

    /// <summary>Give it the merged readings of several partitions.</summary>
    public void Observe(in Reading reading)
    {
        if (settings.Reading.Year is null || reading.Kind != ReadingKind.Attack)
        {
            return;
        }

        var gap = reading.Attack.Time - (_lastAttack ?? reading.Attack.Time);
        if (gap > HalfAYear)
        {
            settings.Logger.PartitionMayBeMisdated(gap.TotalDays, SettingName.Year);
        }

        _lastAttack = reading.Attack.Time;
    }
}
