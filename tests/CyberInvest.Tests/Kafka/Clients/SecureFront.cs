using System.Buffers.Binary;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using CyberInvest.Kafka;

namespace CyberInvest.Tests.Kafka.Clients;

/// <summary>
/// Puts TLS and SASL/PLAIN, which the embedded broker lacks, in front of it on loopback.
/// </summary>
internal sealed class SecureFront : IDisposable
{
    private const byte SaslHandshake = 17;
    private const byte ApiVersions = 18;
    private const byte SaslAuthenticate = 36;
    private const byte AuthenticationFailed = 58;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly X509Certificate2 _certificate;
    private readonly IPEndPoint _broker;
    private readonly byte[] _credentials;

    public SecureFront(EmbeddedBroker broker, string user, string password)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var made = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        _certificate = X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
        _broker = IPEndPoint.Parse(broker.Address);
        _credentials = Encoding.UTF8.GetBytes($"\0{user}\0{password}");
        _listener.Start();
        broker.Advertise(1, ((IPEndPoint)_listener.LocalEndpoint).Port);
        _ = Task.Run(AcceptAsync);
    }

    public string Address => _listener.LocalEndpoint.ToString()!;

    public string CertificatePem => _certificate.ExportCertificatePem();

    public void Dispose()
    {
        _listener.Dispose();
        _certificate.Dispose();
    }

    private static async Task<byte[]> ReadFrameAsync(Stream from)
    {
        var length = new byte[4];
        await from.ReadExactlyAsync(length);
        var frame = new byte[4 + BinaryPrimitives.ReadUInt16BigEndian(length.AsSpan(2))];
        length.CopyTo(frame, 0);
        await from.ReadExactlyAsync(frame.AsMemory(4));
        return frame;
    }

    private static byte[] Reply(byte[] request, byte[] body) =>
        [0, 0, 0, (byte)(4 + body.Length), .. request[8..12], .. body];

    // Adds the two SASL requests to the broker's list of what it answers, unless that reply is an
    // error.
    private static byte[] WithSasl(byte[] reply, bool compact)
    {
        if (reply[9] != 0)
        {
            return reply;
        }

        // Where the last byte of the list's length is, and what ends each entry.
        var count = compact ? 10 : 13;
        byte[] tags = compact ? [0] : [];
        byte[] longer =
        [
            .. reply[..(count + 1)],
            0,
            SaslHandshake,
            0,
            0,
            0,
            1,
            .. tags,
            0,
            SaslAuthenticate,
            0,
            0,
            0,
            0,
            .. tags,
            .. reply[(count + 1)..],
        ];
        longer[count] += 2;
        BinaryPrimitives.WriteInt32BigEndian(longer, longer.Length - 4);
        return longer;
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using var upstream = new TcpClient { NoDelay = true };
        await using var secure = new SslStream(client.GetStream());
        try
        {
            await secure.AuthenticateAsServerAsync(_certificate);
            await upstream.ConnectAsync(_broker);
            if (await SignInAsync(secure, upstream.GetStream()))
            {
                await Task.WhenAny(
                    secure.CopyToAsync(upstream.GetStream()),
                    upstream.GetStream().CopyToAsync(secure)
                );
            }
        }
        catch (Exception fault)
            when (fault is IOException or AuthenticationException or SocketException)
        {
            // The client went away, or did not trust us.
        }
    }

    // As on a real broker, only ApiVersions may come before signing in.
    private async Task<bool> SignInAsync(Stream client, Stream broker)
    {
        while (true)
        {
            var request = await ReadFrameAsync(client);
            switch (BinaryPrimitives.ReadInt16BigEndian(request.AsSpan(4)))
            {
                case ApiVersions:
                    await broker.WriteAsync(request);
                    await client.WriteAsync(
                        WithSasl(await ReadFrameAsync(broker), compact: request[7] >= 3)
                    );
                    break;
                case SaslHandshake:
                    await client.WriteAsync(Reply(request, [0, 0, 0, 0, 0, 1, 0, 5, .. "PLAIN"u8]));
                    break;
                case SaslAuthenticate:
                    var right = request.AsSpan().EndsWith(_credentials);
                    var error = right ? (byte)0 : AuthenticationFailed;
                    await client.WriteAsync(
                        Reply(request, [0, error, 0, 14, .. "wrong password"u8, 0, 0, 0, 0])
                    );
                    return right;
                default:
                    return false;
            }
        }
    }
}
