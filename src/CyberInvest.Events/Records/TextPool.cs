using System.IO.Hashing;
using System.Text;
using System.Text.Unicode;

namespace CyberInvest.Events;

/// <summary>Makes strings from bytes, reusing recent ones: logs repeat the same sources and signatures.</summary>
internal sealed class TextPool
{
    private readonly string?[] _recent = new string?[4096];

    /// <summary>UTF-8, or failing that the code page that Windows saves Western text in.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(bytes);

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
