using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// The names a field may go by, in order of preference. Names are compared by a hash of their
/// dotted path, so nested and dotted keys are alike, case is ignored, and a space or hyphen is an
/// underscore.
/// </summary>
internal sealed class FieldName(params string[] names)
{
    public const ulong Root = 0x243F6A8885A308D3;

    private static readonly byte[] Folded =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(letter =>
                (byte)(
                    letter is ' ' or '-' ? '_'
                    : letter is >= 'A' and <= 'Z' ? letter + 32
                    : letter
                )
            ),
    ];

    public string[] Names => names;

    public ulong[] Hashes { get; } =
        Array.ConvertAll(names, name => Hash(Root, Encoding.UTF8.GetBytes(name)));

    /// <summary>A column's name without the "[UTC]" or "_source." that some exports add.</summary>
    public static string Plain(string name) =>
        name[(name.StartsWith("_source.", StringComparison.Ordinal) ? 8 : 0)..]
            .Replace(" [UTC]", "", StringComparison.OrdinalIgnoreCase)
            .Replace(" (UTC)", "", StringComparison.OrdinalIgnoreCase)
            .Trim();

    public static ulong Hash(ulong path, ReadOnlySpan<byte> more)
    {
        var folded = Folded;
        foreach (var letter in more)
        {
            path = Step(path, folded[letter]);
        }

        return path;
    }

    /// <summary>The start of the paths inside an object.</summary>
    public static ulong Inside(ulong path) => Step(path, (byte)'.');

    private static ulong Step(ulong hash, byte letter) => (hash ^ letter) * 0x9E3779B97F4A7C15;
}
