using System.Buffers.Text;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace CyberInvest.Hosting;

/// <summary>
/// Where to listen, and whom to let in. One that would expose the agent to all comers cannot be
/// made.
/// </summary>
internal sealed class HttpAccessPolicy
{
    private const int ShortestToken = 16;

    // Comparing hashes hides a token's length as well as its content.
    private readonly byte[][] _tokenHashes;

    public HttpAccessPolicy(string address, string[] tokens)
    {
        Address = Parse(address.Trim())
            ?? throw new InvalidDataException(
                $"--listen must be an IP address and a port, such as 127.0.0.1:9464 or [::1]:9464, not '{address}'. Port 0 picks a free one."
            );
        if (!tokens.All(token => token.All(letter => letter is > ' ' and <= '~')))
        {
            throw new InvalidDataException(
                "--token (or each line of --token-file) must be ASCII without spaces. Try `openssl rand -hex 16`."
            );
        }

        if (
            !IPAddress.IsLoopback(Address.Address)
            && (tokens.Length == 0 || tokens.Any(token => token.Length < ShortestToken))
        )
        {
            throw new InvalidDataException(
                $"--listen {address} can be reached from other machines, so it needs a token of at least {ShortestToken} characters. "
                    + "Give one with --token-file, or listen on 127.0.0.1."
            );
        }

        _tokenHashes = Array.ConvertAll(tokens, Hash);
    }

    public IPEndPoint Address { get; }

    /// <summary>
    /// Without a token, any web page could point a name of its own at loopback and read the answers
    /// (DNS rebinding). With one, every name will do, as a reverse proxy needs.
    /// </summary>
    public bool AnswersTo(string host) =>
        _tokenHashes.Length > 0
        || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>
    /// Programs send the token as a bearer token. Browsers send it as the password, under any user
    /// name.
    /// </summary>
    public bool Admits(string? authorization)
    {
        var offered = Hash(
            authorization?.Split(' ', 2, StringSplitOptions.TrimEntries) switch
            {
                [var scheme, var token]
                    when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => token,
                [var scheme, var pair]
                    when scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) => Password(
                    pair
                ),
                _ => "",
            }
        );
        return _tokenHashes.Aggregate(_tokenHashes.Length == 0, (admitted, hash) =>
            admitted | CryptographicOperations.FixedTimeEquals(hash, offered)
        );
    }

    private static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static string Password(string base64) =>
        Base64.IsValid(base64)
        && Encoding.UTF8.GetString(Convert.FromBase64String(base64)).Split(':', 2)
            is [_, var password]
            ? password
            : "";

    // IPAddress alone would also take "0" for every address, and "127.1".
    private static IPEndPoint? Parse(string text)
    {
        var colon = text.LastIndexOf(':');
        var host =
            colon < 0 || text[..colon].Equals("localhost", StringComparison.OrdinalIgnoreCase)
                ? "127.0.0.1"
                : text[..colon];
        return
            ushort.TryParse(
                text.AsSpan(colon + 1),
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var port
            )
            && IPAddress.TryParse(host, out var address)
            && (
                address.AddressFamily == AddressFamily.InterNetwork
                    ? address.ToString() == host
                    : host[0] == '[' && host[^1] == ']'
            )
            ? new(address, port)
            : null;
    }
}
