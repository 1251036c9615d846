using System.Text;
using NodaTime;

namespace CyberInvest.Events;

/// <summary>
/// Zone names and abbreviations, from the time zone database built into NodaTime rather than the
/// machine's.
/// </summary>
internal static class Zones
{
    private const long Z = 'Z';
    private const long Ut = ('U' << 8) | 'T';
    private const long Utc = (Ut << 8) | 'C';
    private const long Gmt = ('G' << 16) | ('M' << 8) | 'T';

    // CST and IST are missing on purpose: each means several zones, so only --zone can settle them.
    private static readonly (string Name, double Hours)[] Abbreviations =
    [
        ("EST", -5),
        ("EDT", -4),
        ("CDT", -5),
        ("MST", -7),
        ("MDT", -6),
        ("PST", -8),
        ("PDT", -7),
        ("AKST", -9),
        ("AKDT", -8),
        ("HST", -10),
        ("WET", 0),
        ("WEST", 1),
        ("BST", 1),
        ("CET", 1),
        ("CEST", 2),
        ("EET", 2),
        ("EEST", 3),
        ("MSK", 3),
        ("SAST", 2),
        ("SGT", 8),
        ("HKT", 8),
        ("JST", 9),
        ("KST", 9),
        ("AWST", 8),
        ("ACST", 9.5),
        ("ACDT", 10.5),
        ("AEST", 10),
        ("AEDT", 11),
        ("NZST", 12),
        ("NZDT", 13),
    ];

    private static readonly Lazy<Dictionary<string, short>> Numbers = new(() =>
        DateTimeZoneProviders
            .Tzdb.Ids.Select((id, index) => (id, index))
            .ToDictionary(
                zone => zone.id,
                zone => (short)(zone.index + 1),
                StringComparer.OrdinalIgnoreCase
            )
    );

    /// <summary>The zone typed after --zone; null for UTC.</summary>
    public static DateTimeZone? Parse(string? typed)
    {
        var name = typed?.Trim().ToUpperInvariant();
        if (name is null or "UTC" or "Z")
        {
            return null;
        }

        var cursor = new TimeCursor(Encoding.UTF8.GetBytes(name));
        _ = cursor.Take("UTC"u8) || cursor.Take("GMT"u8);
        if (TimeOfDayParser.ReadOffset(ref cursor) is { } minutes && cursor.At == name.Length)
        {
            return DateTimeZone.ForOffset(Offset.FromSeconds(minutes * 60));
        }

        return NumberOf(typed!.Trim()) is > 0 and var number
            ? Numbered(number)
            : throw new InvalidDataException(
                $"--zone '{typed}' is not a zone. Give a name such as Europe/Berlin, or an offset such as +01:00."
            );
    }

    /// <summary>
    /// A number from 1 for a zone's name, in the database's spelling or Windows's; 0 when there is
    /// no such zone.
    /// </summary>
    public static short NumberOf(string name) =>
        Numbers.Value.TryGetValue(name, out var number) ? number
        : NodaTime.TimeZones.TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.TryGetValue(
            name,
            out var id
        )
            ? Numbers.Value[id]
        : (short)0;

    /// <summary>
    /// Puts a time that names no zone in the one its record names. One that is not known is left to
    /// --zone.
    /// </summary>
    public static RawTimestamp Within(RawTimestamp stamp, ReadOnlySpan<byte> zone)
    {
        var cursor = new TimeCursor(zone);
        var named = stamp;
        TimeOfDayParser.ReadZone(ref cursor, ref named, whole: true);
        return stamp.OffsetMinutes is not null || stamp.Abbreviation != 0 ? stamp
            : cursor.At == zone.Length ? named
            : stamp with { Zone = NumberOf(TextPool.Decode(zone)) };
    }

    public static DateTimeZone Numbered(short number) =>
        DateTimeZoneProviders.Tzdb[DateTimeZoneProviders.Tzdb.Ids[number - 1]];

    public static long Pack(ReadOnlySpan<byte> letters)
    {
        long packed = 0;
        foreach (var letter in letters)
        {
            packed = (packed << 8) | (uint)(letter & ~0x20);
        }

        return packed;
    }

    public static string Unpack(long packed) =>
        packed == 0 ? "" : Unpack(packed >> 8) + (char)(packed & 0xFF);

    public static bool IsUtc(long packed) => packed is Z or Ut or Utc or Gmt;

    public static TimeSpan? OffsetOf(long packed)
    {
        var name = Unpack(packed);
        return Array.Find(Abbreviations, known => known.Name == name) is ({ }, var hours)
            ? TimeSpan.FromHours(hours)
            : null;
    }
}
