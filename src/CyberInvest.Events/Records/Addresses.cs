using System.Buffers;
using System.Net;
using System.Text;

namespace CyberInvest.Events;

/// <summary>Finds IP addresses in text.</summary>
internal static class Addresses
{
    // An IPv6 address that ends in an IPv4 one, in brackets and with a port.
    private const int MaxLength = 53;
    private const int Ipv4Dots = 3;

    private static readonly SearchValues<byte> Letters = SearchValues.Create(
        "0123456789abcdefABCDEF.:"u8
    );

    // In order of certainty.
    private static readonly byte[][] SenderLabels =
    [
        .. new[]
        {
            "Source Network Address:",
            "rip=",
            "rhost=",
            "SRC=",
            "src=",
            "[client ",
            "client: ",
            "Source: ",
            " from ",
        }.Select(Encoding.ASCII.GetBytes),
    ];

    private static readonly byte[][] TargetLabels =
    [
        .. new[]
        {
            "lip=",
            "DST=",
            "dst=",
            " to ",
            " on ",
            "server: ",
            "version ",
            "Chrome/",
        }.Select(Encoding.ASCII.GetBytes),
    ];

    /// <summary>
    /// The address without its port or brackets; empty if the text is anything else.
    /// </summary>
    public static TextRange Whole(TextRange text, Fields fields)
    {
        var bytes = fields[text];
        if (bytes.Length > MaxLength)
        {
            return default;
        }

        if (bytes.StartsWith((byte)'[') && bytes.IndexOf((byte)']') is > 0 and var close)
        {
            text = text.Slice(1, close - 1);
        }
        else if (bytes.Count((byte)':') == 1)
        {
            text = text.AtMost(bytes.IndexOf((byte)':'));
        }

        bytes = fields[text];
        var hasShape = bytes.Count((byte)'.') == Ipv4Dots || bytes.Count((byte)':') > 1;
        var isAddress =
            hasShape
            && bytes.Length > "::"u8.Length
            && !bytes.ContainsAnyExcept(Letters)
            && IPAddress.IsValidUtf8(bytes);
        return isAddress ? text : default;
    }

    /// <summary>
    /// The address after a label such as "from", or else the first that is no target's.
    /// </summary>
    public static TextRange OfSender(TextRange message, Fields fields)
    {
        // An attacker may choose a user name, which mostly comes before the address.
        foreach (var label in SenderLabels)
        {
            var at = fields[message].LastIndexOf(label);
            if (
                at >= 0
                && First(message.Slice(at + label.Length), fields) is { IsEmpty: false } found
            )
            {
                return found;
            }
        }

        return First(message, fields);
    }

    private static TextRange First(TextRange text, Fields fields)
    {
        var bytes = fields[text];
        foreach (var range in bytes.SplitAny(" \t\r\n,;=[]()<>\"'/#@"u8))
        {
            var start = range.Start.Value;
            var word = text.Slice(start, bytes[range].TrimEnd(".:"u8).Length);
            var address = Whole(word, fields);
            if (!address.IsEmpty && !EndsInTargetLabel(bytes[..start]))
            {
                return address;
            }
        }

        return default;
    }

    private static bool EndsInTargetLabel(ReadOnlySpan<byte> before)
    {
        foreach (var label in TargetLabels)
        {
            if (before.EndsWith(label))
            {
                return true;
            }
        }

        return false;
    }
}
