using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace CyberInvest.Events;

/// <summary>
/// The open SSH connections that have had a failed login, as hashes. Closing one of them is no
/// further attack.
/// </summary>
internal sealed class SshConnections
{
    // sshd allows 100 connections that have not logged in, and one log may hold several servers.
    private const int Capacity = 256;

    private readonly List<uint> _open = [];
    private string? _text;

    /// <summary>For checkpoints; null when there are none.</summary>
    public string? Text =>
        _open.Count == 0
            ? null
            : _text ??= Convert.ToBase64String(
                MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_open))
            );

    public void Restore(string? text)
    {
        if (text is not null)
        {
            _open.AddRange(MemoryMarshal.Cast<byte, uint>(Convert.FromBase64String(text).AsSpan()));
        }
    }

    /// <summary>False if it was there already.</summary>
    public bool Add(ReadOnlySpan<byte> connection)
    {
        var hash = Hash(connection);
        if (_open.Contains(hash))
        {
            return false;
        }

        if (_open.Count == Capacity)
        {
            _open.RemoveAt(0);
        }

        _open.Add(hash);
        _text = null;
        return true;
    }

    /// <summary>False if it was not there.</summary>
    public bool Remove(ReadOnlySpan<byte> connection)
    {
        if (!_open.Remove(Hash(connection)))
        {
            return false;
        }

        _text = null;
        return true;
    }

    private static uint Hash(ReadOnlySpan<byte> connection) =>
        (uint)XxHash3.HashToUInt64(connection);
}
