using System.IO.Hashing;
using System.Text;
using System.Text.Unicode;

namespace CyberInvest.Events;

/// <summary>
/// Makes strings from bytes, reusing recent ones: logs repeat the same sources and signatures.
/// </summary>
internal sealed class TextPool
{
    private static readonly Lazy<Encoding> Western = new(() =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!
    );

    private readonly string?[] _recent = new string?[4096];

    /// <summary>
    /// Reads UTF-8, taking any byte that is not UTF-8 in the code page that Windows saves Western
    /// text in.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Ascii.IsValid(bytes))
        {
            return Encoding.Latin1.GetString(bytes);
        }

        var letters = new char[bytes.Length];
        var length = 0;
        while (!bytes.IsEmpty)
        {
            Utf8.ToUtf16(
                bytes,
                letters.AsSpan(length),
                out var read,
                out var written,
                replaceInvalidSequences: false
            );
            var broken = bytes[read..Math.Min(read + 1, bytes.Length)];
            length += written + Western.Value.GetChars(broken, letters.AsSpan(length + written));
            bytes = bytes[(read + broken.Length)..];
        }

        return new string(letters, 0, length).Replace('\u00A0', ' ');
    }

    public string? Get(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            return null;
        }

        ref var slot = ref _recent[XxHash3.HashToUInt64(bytes) % 4096];
        return slot is not null && Ascii.Equals(bytes, slot) ? slot : slot = Decode(bytes);
    }
}
