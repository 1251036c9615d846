using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// The names a field may go by, in order of preference. Names are compared by a hash of their
/// dotted path, so nested and dotted keys are alike, case is ignored, and a space or hyphen is an
/// underscore.
/// </summary>
internal sealed class FieldName(params string[] names)
{
    /// <summary>The hash of the empty path. Any well-mixed bits would do; these are of π.</summary>
    public const ulong Root = 0x243F6A8885A308D3;

    // 2⁶⁴ over the golden ratio, which spreads each letter into the top bits that Fields indexes.
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    private const string ElasticPrefix = "_source.";

    private static readonly byte[] FoldedBytes = [.. Enumerable.Range(0, 256).Select(Fold)];

    public string[] Names => names;

    public ulong[] Hashes { get; } =
        Array.ConvertAll(names, name => Hash(Root, Encoding.UTF8.GetBytes(name)));

    /// <summary>A column's name without the "[UTC]" or "_source." that some exports add.</summary>
    public static string Plain(string name)
    {
        if (name.StartsWith(ElasticPrefix, StringComparison.Ordinal))
        {
            name = name[ElasticPrefix.Length..];
        }

        return name.Replace(" [UTC]", "", StringComparison.OrdinalIgnoreCase)
            .Replace(" (UTC)", "", StringComparison.OrdinalIgnoreCase)
            .Trim();
    }

    /// <summary>The hash of a path with more text added to it.</summary>
    public static ulong Hash(ulong path, ReadOnlySpan<byte> more)
    {
        var folded = FoldedBytes;
        foreach (var letter in more)
        {
            path = Append(path, folded[letter]);
        }

        return path;
    }

    /// <summary>The start of the paths inside an object.</summary>
    public static ulong Inside(ulong path) => Append(path, (byte)'.');

    private static ulong Append(ulong hash, byte letter) => (hash ^ letter) * Multiplier;

    private static byte Fold(int letter) =>
        letter switch
        {
            ' ' or '-' => (byte)'_',
            >= 'A' and <= 'Z' => (byte)char.ToLowerInvariant((char)letter),
            _ => (byte)letter,
        };
}
