using System.Net;
using System.Net.Sockets;
using CyberInvest.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CyberInvest.Hosting;

/// <summary>
/// Listens on one address until it is disposed. It is built with ASP.NET's empty builder, so that
/// neither appsettings.json nor ASPNETCORE_URLS can open another address.
/// </summary>
internal sealed class WebServer : IDisposable
{
    // Together these bound the memory that clients can take. No route reads a request's body.
    private const int MaxConnections = 256;
    private const int MaxRequestBytes = 64 * 1024;

    private readonly WebApplication _application;

    public WebServer(IPEndPoint address, RequestDelegate answer)
    {
        _application = Build(address);
        _application.Run(answer);
        try
        {
            _application.Start();
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            Dispose();
            var cause = fault.GetBaseException().Message.TrimEnd('.');
            throw new IOException(
                $"Cannot listen on {address}: {cause}. "
                    + $"Give {SettingName.Listen} a free port on an address of this machine."
            );
        }

        Url = _application.Urls.Single() + "/";
    }

    /// <summary>The address, with the port that was chosen.</summary>
    public string Url { get; }

    /// <summary>Closes every connection at once, so that no client can delay a shutdown.</summary>
    public void Dispose() => ((IDisposable)_application).Dispose();

    private static WebApplication Build(IPEndPoint address)
    {
        // The default content root is the working folder, which a service may be unable to read.
        var options = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory };
        var builder = WebApplication.CreateEmptyBuilder(options);
        builder.Services.AddSingleton<IHostLifetime>(new OwnerControlledLifetime());
        builder.WebHost.UseKestrelCore();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = MaxConnections;
            kestrel.Limits.MaxRequestBodySize = MaxRequestBytes;
            kestrel.Limits.MaxRequestBufferSize = MaxRequestBytes;
            kestrel.Listen(address, listener => listener.Protocols = HttpProtocols.Http1);
        });
        return builder.Build();
    }

    /// <summary>Replaces the default lifetime, which would take over Ctrl+C and SIGTERM.</summary>
    private sealed class OwnerControlledLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
