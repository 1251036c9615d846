using System.Globalization;
using System.Text.RegularExpressions;

namespace CyberInvest.Agent;

/// <summary>
/// The name that rotation gave a file: auth.log.1, auth.log.2.gz, auth.log-20250131,
/// eve-2025-01-31.json.
/// </summary>
/// <param name="Uncompressed">The name without the extension that compression added.</param>
/// <param name="Stamp">The number or date in it.</param>
internal sealed partial record RotatedName(string Uncompressed, string Stamp)
{
    private const string Compression = @"\.(gz|xz|bz2|zst|zstd|lz4|lz|lzma|lzo|br|zip|7z|Z)";

    // More digits than any part of a date or any count of seconds has.
    private const int SortableDigits = 20;

    public bool StartsWithYear => Year().IsMatch(Stamp);

    /// <summary>Its place in a numbered series. Null for any other name.</summary>
    public int? Number =>
        ShortNumber().IsMatch(Stamp) && !StartsWithYear
            ? int.Parse(Stamp, CultureInfo.InvariantCulture)
            : null;

    /// <summary>The stamp with its numbers padded, so that 9 sorts before 10.</summary>
    public string SortableStamp =>
        Digits().Replace(Stamp, digits => digits.Value.PadLeft(SortableDigits, '0'));

    public static bool IsCompressed(string name) => CompressedEnding().IsMatch(name);

    /// <summary>Matches the names of a log's rotated files.</summary>
    public static Regex PatternFor(string path)
    {
        var stem = Regex.Escape(Path.GetFileNameWithoutExtension(path));
        var extension = Regex.Escape(Path.GetExtension(path));
        var stampLast = $@"{extension}([-._](?<stamp>[0-9][-0-9_.T]*)|\.old)";
        var stampInside = $"[-._](?<stamp>[0-9]{{4}}[-0-9_.T]*){extension}";
        return new Regex($"^(?<plain>{stem}({stampLast}|{stampInside}))({Compression})?$");
    }

    public static RotatedName Parse(Regex pattern, string name)
    {
        var groups = pattern.Match(name).Groups;
        return new RotatedName(groups["plain"].Value, groups["stamp"].Value);
    }

    [GeneratedRegex(Compression + "$")]
    private static partial Regex CompressedEnding();

    [GeneratedRegex("^(19|20)[0-9]{2}")]
    private static partial Regex Year();

    [GeneratedRegex("^[0-9]{1,4}$")]
    private static partial Regex ShortNumber();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
