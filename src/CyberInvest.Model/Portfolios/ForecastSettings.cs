using System.Globalization;

namespace CyberInvest.Model;

/// <summary>What one threat's forecasts need to know: its <c>attacks.forecast</c> table.</summary>
internal sealed record ForecastSettings
{
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss'Z'";

    /// <summary>
    /// The first attack of the log that was fitted. The file keeps whole seconds.
    /// </summary>
    public DateTimeOffset? FittedFrom { get; init; }

    /// <summary>
    /// Its last attack. Only forecasts after this test the model on unseen attacks.
    /// </summary>
    public DateTimeOffset? FittedUntil { get; init; }

    public static ForecastSettings Read(TomlEntry table)
    {
        table.AllowKeys("fitted_from", "fitted_until");
        var settings = new ForecastSettings
        {
            FittedFrom = ReadTime(table.Find("fitted_from")),
            FittedUntil = ReadTime(table.Find("fitted_until")),
        };
        if (settings.FittedFrom > settings.FittedUntil)
        {
            throw table.Error(
                $"{table.Path} has fitted_from after fitted_until. Swap them, or remove the table."
            );
        }

        return settings;
    }

    /// <summary>The lines of the table, which is left out when there are none.</summary>
    public IEnumerable<TomlPair> Pairs()
    {
        if (FittedFrom is { } from)
        {
            yield return TomlPair.Of("fitted_from", Spell(from));
        }

        if (FittedUntil is { } until)
        {
            yield return TomlPair.Of("fitted_until", Spell(until));
        }
    }

    private static string Spell(DateTimeOffset time) =>
        time.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture);

    private static DateTimeOffset? ReadTime(TomlEntry? entry)
    {
        if (entry is null)
        {
            return null;
        }

        var isTime = DateTimeOffset.TryParseExact(
            entry.AsText(),
            TimeFormat,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time
        );
        return isTime
            ? time
            : throw entry.Error($"{entry.Path} must be a time such as \"2025-01-31T09:30:00Z\".");
    }
}
