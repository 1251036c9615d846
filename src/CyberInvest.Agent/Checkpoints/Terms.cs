using System.Globalization;
using System.IO.Hashing;
using CyberInvest.Events;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>Compares the settings that a state was built under with those in force.</summary>
internal static class Terms
{
    /// <summary>
    /// The settings that decide what counts, for whom and when, by flag. Checkpoints store these
    /// names and spellings.
    /// </summary>
    public static Dictionary<string, string> Of(RunSettings settings)
    {
        var reading = settings.Reading;
        var agent = settings.Agent;
        (string Flag, string? Value)[] terms =
        [
            ("--format", reading.Format),
            ("--time-field", reading.TimeField),
            ("--entity-field", reading.EntityField),
            ("--zone", reading.Zone),
            ("--year", reading.Year?.ToString(CultureInfo.InvariantCulture)),
            ("--date-order", Spelling(reading.DateOrder)),
            ("--where", string.Join(" and ", reading.Where.Order(StringComparer.Ordinal))),
            ("--min-severity", reading.MinSeverity?.ToLowerInvariant()),
            (
                "--group",
                (agent.Group ?? settings.Policy.Model.Counting.Group) is { Ticks: > 0 } group
                    ? Durations.Format(group)
                    : null
            ),
            ("--start", agent.Start?.UtcDateTime.ToString("O")),
            ("--horizon", agent.Horizon.ToString().ToLowerInvariant()),
            ("--spend", agent.Spend.ToString().ToLowerInvariant()),
        ];
        return terms
            .Where(term => term.Value is { Length: > 0 })
            .ToDictionary(term => term.Flag, term => term.Value!);
    }

    /// <summary>
    /// "--group was 10m and is now 5m"; null when they agree. A term that is not set is absent.
    /// </summary>
    public static string? Differences(
        IReadOnlyDictionary<string, string> before,
        IReadOnlyDictionary<string, string> now
    )
    {
        var changes = before
            .Keys.Union(now.Keys)
            .Order(StringComparer.Ordinal)
            .Select(name =>
                (
                    Name: name,
                    Was: before.GetValueOrDefault(name, "not set"),
                    Is: now.GetValueOrDefault(name, "not set")
                )
            )
            .Where(term => term.Was != term.Is)
            .Select(term => $"{term.Name} was {term.Was} and is now {term.Is}")
            .ToList();
        return changes.Count == 0 ? null : string.Join("; ", changes);
    }

    public static ulong Hash(Policy policy) => XxHash3.HashToUInt64(PolicyFile.Serialize(policy));

    // Spelt out, because the names of an internal enum may change and the stored words may not.
    private static string? Spelling(DateOrder? order) =>
        order switch
        {
            null => null,
            DateOrder.Dmy => "dmy",
            DateOrder.Mdy => "mdy",
            _ => throw new ArgumentOutOfRangeException(nameof(order)),
        };
}
