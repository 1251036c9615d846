using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace CyberInvest.Hosting;

/// <summary>
/// Kestrel without a host, which would take over the signals, and let appsettings.json or
/// ASPNETCORE_URLS open other addresses.
/// </summary>
internal sealed class WebServer : IHttpApplication<HttpContext>, IDisposable
{
    private readonly KestrelServer _kestrel;
    private readonly RequestDelegate _answer;

    public WebServer(IPEndPoint address, RequestDelegate answer)
    {
        var options = new KestrelServerOptions { AddServerHeader = false };
        options.Limits.MaxConcurrentConnections = 256;
        options.Limits.MaxRequestBodySize = 1 << 16;
        options.Limits.MaxRequestBufferSize = 1 << 16;
        options.Listen(address, listener => listener.Protocols = HttpProtocols.Http1);
        var sockets = new SocketTransportFactory(
            new OptionsWrapper<SocketTransportOptions>(new()),
            NullLoggerFactory.Instance
        );
        _kestrel = new(
            new OptionsWrapper<KestrelServerOptions>(options),
            sockets,
            NullLoggerFactory.Instance
        );
        _answer = answer;
        try
        {
            _kestrel.StartAsync(this, CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            _kestrel.Dispose();
            throw new IOException(
                $"Cannot listen on {address}: {fault.GetBaseException().Message.TrimEnd('.')}. "
                    + "Give --listen a free port on an address of this machine."
            );
        }
    }

    /// <summary>With the port that was chosen.</summary>
    public string Url =>
        _kestrel.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First() + "/";

    public HttpContext CreateContext(IFeatureCollection contextFeatures) =>
        new DefaultHttpContext(contextFeatures);

    public Task ProcessRequestAsync(HttpContext context) => _answer(context);

    public void DisposeContext(HttpContext context, Exception? exception) { }

    public void Dispose() => _kestrel.Dispose();
}
