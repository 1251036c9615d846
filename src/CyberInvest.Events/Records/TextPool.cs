using System.IO.Hashing;
using System.Text;
using System.Text.Unicode;

namespace CyberInvest.Events;

/// <summary>
/// Makes strings from bytes, reusing recent ones: logs repeat the same sources and signatures.
/// </summary>
internal sealed class TextPool
{
    // Few enough that the table stays in the processor's cache.
    private const int Slots = 4096;

    private static readonly Lazy<Encoding> Windows1252 = new(() =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!
    );

    private readonly string?[] _recent = new string?[Slots];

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
            length += written;
            bytes = bytes[read..];

            // The conversion stops only at a byte that is not UTF-8.
            if (!bytes.IsEmpty)
            {
                length += Windows1252.Value.GetChars(bytes[..1], letters.AsSpan(length));
                bytes = bytes[1..];
            }
        }

        return new string(letters, 0, length).Replace('\u00A0', ' ');
    }

    /// <summary>The bytes as a string, or null when there are none.</summary>
    public string? Get(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            return null;
        }

        ref var slot = ref _recent[XxHash3.HashToUInt64(bytes) % Slots];
        if (slot is null || !Ascii.Equals(bytes, slot))
        {
            slot = Decode(bytes);
        }

        return slot;
    }
}
