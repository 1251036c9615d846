using System.Text;
using CyberInvest.Text;
using NodaTime;
using NodaTime.TimeZones;

namespace CyberInvest.Events;

/// <summary>
/// Zone names and abbreviations, from the time zone database built into NodaTime rather than the
/// machine's.
/// </summary>
internal static class Zones
{
    /// <summary>The offset of Kiribati's eastern islands.</summary>
    public const int LargestOffsetHours = 14;

    // The names of UTC, as Pack gives them.
    private const long Z = 'Z';
    private const long Ut = ('U' << 8) | 'T';
    private const long Utc = (Ut << 8) | 'C';
    private const long Gmt = ('G' << 16) | ('M' << 8) | 'T';

    // CST and IST are missing on purpose: each means several zones, so only the user can settle
    // them.
    private static readonly Dictionary<string, double> HoursByAbbreviation = new()
    {
        ["EST"] = -5,
        ["EDT"] = -4,
        ["CDT"] = -5,
        ["MST"] = -7,
        ["MDT"] = -6,
        ["PST"] = -8,
        ["PDT"] = -7,
        ["AKST"] = -9,
        ["AKDT"] = -8,
        ["HST"] = -10,
        ["WET"] = 0,
        ["WEST"] = 1,
        ["BST"] = 1,
        ["CET"] = 1,
        ["CEST"] = 2,
        ["EET"] = 2,
        ["EEST"] = 3,
        ["MSK"] = 3,
        ["SAST"] = 2,
        ["SGT"] = 8,
        ["HKT"] = 8,
        ["JST"] = 9,
        ["KST"] = 9,
        ["AWST"] = 8,
        ["ACST"] = 9.5,
        ["ACDT"] = 10.5,
        ["AEST"] = 10,
        ["AEDT"] = 11,
        ["NZST"] = 12,
        ["NZDT"] = 13,
    };

    private static readonly Lazy<Dictionary<string, short>> NumbersById = new(() =>
        DateTimeZoneProviders
            .Tzdb.Ids.Index()
            .ToDictionary(
                id => id.Item,
                id => (short)(id.Index + 1),
                StringComparer.OrdinalIgnoreCase
            )
    );

    /// <summary>The zone that the user typed; null for UTC.</summary>
    public static DateTimeZone? Parse(string? typed)
    {
        if (typed is null)
        {
            return null;
        }

        var name = typed.Trim().ToUpperInvariant();
        if (name is "UTC" or "Z")
        {
            return null;
        }

        if (ParseOffset(name) is { } offset)
        {
            return DateTimeZone.ForOffset(offset);
        }

        var number = NumberOf(typed.Trim());
        if (number == 0)
        {
            throw new InvalidDataException(
                $"{SettingName.Zone} '{typed}' is not a zone. "
                    + "Give a name such as Europe/Berlin, or an offset such as +01:00."
            );
        }

        return Numbered(number);
    }

    /// <summary>
    /// Puts a time that names no zone in the one its record names. If that is not known,
    /// <see cref="ReadOptions.Zone"/> applies.
    /// </summary>
    public static RawTimestamp Apply(RawTimestamp stamp, ReadOnlySpan<byte> zone)
    {
        if (stamp.OffsetMinutes is not null || stamp.Abbreviation != 0)
        {
            return stamp;
        }

        var cursor = new TimeCursor(zone);
        var withOffset = stamp;
        ZoneParser.Read(ref cursor, ref withOffset, isWholeText: true);
        if (cursor.At == zone.Length)
        {
            return withOffset;
        }

        return stamp with
        {
            Zone = NumberOf(TextPool.Decode(zone)),
        };
    }

    public static DateTimeZone Numbered(short number) =>
        DateTimeZoneProviders.Tzdb[DateTimeZoneProviders.Tzdb.Ids[number - 1]];

    /// <summary>
    /// An abbreviation as a number, a capital a byte, so that it needs no string.
    /// </summary>
    public static long Pack(ReadOnlySpan<byte> letters)
    {
        long packed = 0;
        foreach (var letter in letters)
        {
            packed = (packed << 8) | (uint)(letter & ~ByteSpans.LowerCaseBit);
        }

        return packed;
    }

    public static string Unpack(long packed) =>
        packed == 0 ? "" : Unpack(packed >> 8) + (char)(packed & 0xFF);

    public static bool IsUtc(long packed) => packed is Z or Ut or Utc or Gmt;

    /// <summary>The offset of an abbreviation that means only one.</summary>
    public static TimeSpan? OffsetOf(long packed) =>
        HoursByAbbreviation.TryGetValue(Unpack(packed), out var hours)
            ? TimeSpan.FromHours(hours)
            : null;

    private static Offset? ParseOffset(string text)
    {
        var cursor = new TimeCursor(Encoding.UTF8.GetBytes(text));
        if (!cursor.Take("UTC"u8))
        {
            cursor.Take("GMT"u8);
        }

        var minutes = ZoneParser.ReadOffset(ref cursor);
        if (minutes is null || cursor.At != text.Length)
        {
            return null;
        }

        return Offset.FromSeconds(minutes.Value * 60);
    }

    // A number from 1 for a zone's name, in the database's spelling or Windows's; 0 for no zone.
    private static short NumberOf(string name)
    {
        if (NumbersById.Value.TryGetValue(name, out var number))
        {
            return number;
        }

        if (TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.TryGetValue(name, out var id))
        {
            return NumbersById.Value[id];
        }

        return 0;
    }
}
