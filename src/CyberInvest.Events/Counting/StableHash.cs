using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace CyberInvest.Events;

/// <summary>
/// Hashes that are the same in every process and release, since checkpoints hold them.
/// </summary>
internal static class StableHash
{
    public static ulong Of(string? text, ulong seed = 0) =>
        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()), (long)seed);
}
