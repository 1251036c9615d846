using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using CyberInvest.Text;

namespace CyberInvest.Hosting;

/// <summary>
/// Where to listen, and which requests to admit. The constructor refuses an address that other
/// machines can reach, unless it is protected by long tokens.
/// </summary>
internal sealed class HttpAccessPolicy
{
    // Even in hexadecimal this is 64 bits, which is too many to guess over a network.
    private const int MinTokenLength = 16;

    // Comparing hashes hides a token's length as well as its content.
    private readonly byte[][] _tokenHashes;

    public HttpAccessPolicy(string address, string[] tokens)
    {
        Address = ListenAddress.Parse(address);
        if (!tokens.All(IsVisibleAscii))
        {
            throw new InvalidDataException(
                $"{SettingName.Token} (or each line of {SettingName.TokenFile}) must be ASCII "
                    + "without spaces. Try `openssl rand -hex 16`."
            );
        }

        var isProtected = tokens.Length > 0 && tokens.All(token => token.Length >= MinTokenLength);
        if (!IPAddress.IsLoopback(Address.Address) && !isProtected)
        {
            throw new InvalidDataException(
                $"{SettingName.Listen} {address} can be reached from other machines, so it needs a "
                    + $"token of at least {MinTokenLength} characters. "
                    + $"Give one with {SettingName.TokenFile}, or listen on 127.0.0.1."
            );
        }

        _tokenHashes = Array.ConvertAll(tokens, Hash);
    }

    public IPEndPoint Address { get; }

    private bool RequiresToken => _tokenHashes.Length > 0;

    /// <summary>
    /// Without a token, only loopback names are allowed. Otherwise any web page could point a name
    /// of its own at loopback and read the answers (DNS rebinding). With a token, every name is
    /// allowed, as a reverse proxy needs.
    /// </summary>
    public bool AllowsHost(string host)
    {
        if (RequiresToken || host.Equals("localhost", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        return IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address);
    }

    /// <param name="authorization">The request's Authorization header.</param>
    public bool IsAuthorized(string? authorization)
    {
        if (!RequiresToken)
        {
            return true;
        }

        // Every token is compared, so that the time taken does not show which one matched.
        var offered = Hash(TokenIn(authorization ?? ""));
        var matched = false;
        foreach (var hash in _tokenHashes)
        {
            matched |= CryptographicOperations.FixedTimeEquals(hash, offered);
        }

        return matched;
    }

    private static bool IsVisibleAscii(string token) =>
        !token.AsSpan().ContainsAnyExceptInRange('!', '~');

    private static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    // Programs send a bearer token. Browsers send it as the password, under any user name.
    private static string TokenIn(string authorization)
    {
        var parts = authorization.Split(' ', 2, StringSplitOptions.TrimEntries);
        if (parts.Length < 2)
        {
            return "";
        }

        var scheme = parts[0];
        var credentials = parts[1];
        if (scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
        {
            return credentials;
        }

        if (scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase))
        {
            return PasswordIn(credentials);
        }

        return "";
    }

    private static string PasswordIn(string base64)
    {
        if (!Base64.IsValid(base64))
        {
            return "";
        }

        var userAndPassword = Encoding.UTF8.GetString(Convert.FromBase64String(base64));
        var colon = userAndPassword.IndexOf(':');
        return colon < 0 ? "" : userAndPassword[(colon + 1)..];
    }
}
