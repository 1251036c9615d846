using System.Globalization;
using System.Net;
using System.Net.Sockets;
using CyberInvest.Text;

namespace CyberInvest.Hosting;

/// <summary>Reads the address to listen on. A port alone means loopback.</summary>
internal static class ListenAddress
{
    public static IPEndPoint Parse(string text)
    {
        var trimmed = text.Trim();
        var colon = trimmed.LastIndexOf(':');
        var address = colon < 0 ? IPAddress.Loopback : ParseHost(trimmed[..colon]);
        var portText = trimmed.AsSpan(colon + 1);
        if (
            address is null
            || !ushort.TryParse(
                portText,
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var port
            )
        )
        {
            throw new InvalidDataException(
                $"{SettingName.Listen} must be an IP address and a port, such as 127.0.0.1:9464 or "
                    + $"[::1]:9464, not '{text}'. Port 0 picks a free one."
            );
        }

        return new IPEndPoint(address, port);
    }

    private static IPAddress? ParseHost(string host)
    {
        if (host.Equals("localhost", StringComparison.OrdinalIgnoreCase))
        {
            return IPAddress.Loopback;
        }

        if (IPAddress.TryParse(host, out var address) && IsWrittenInFull(address, host))
        {
            return address;
        }

        return null;
    }

    // IPAddress also accepts "127.1", and reads "0" as every address of the machine.
    private static bool IsWrittenInFull(IPAddress address, string host)
    {
        if (address.AddressFamily == AddressFamily.InterNetwork)
        {
            return address.ToString() == host;
        }

        return host.StartsWith('[') && host.EndsWith(']');
    }
}
