using System.Buffers;
using System.Text;
using System.Text.Json;
using CyberInvest.Agent;

namespace CyberInvest.Hosting;

/// <summary>An alert with its sentence.</summary>
internal sealed record Notification(Alert Alert, string Text);

/// <summary>
/// Somewhere that alerts are posted, and the form in which it takes them. Only its name may be
/// shown: its address is a secret.
/// </summary>
internal abstract class Receiver
{
    private readonly Uri _url;

    protected Receiver(string flag, int ordinal, string url)
    {
        Name = flag[2..] + (ordinal > 0 ? $" {ordinal + 1}" : "");
        _url =
            Uri.TryCreate(url, UriKind.Absolute, out var parsed)
            && parsed.Scheme is "http" or "https"
            && !url.Trim().Any(char.IsWhiteSpace)
                ? parsed
                : throw new InvalidDataException(
                    $"{flag} (or each line of {flag}-file) must be a URL that starts with http:// or https://."
                );
    }

    public string Name { get; }

    public bool IsLocal => _url.IsLoopback;

    /// <summary>The most alerts in one request.</summary>
    public abstract int BatchSize { get; }

    /// <summary>
    /// Whether it holds which alerts are open, and must be reminded, instead of being told of each
    /// change once.
    /// </summary>
    public abstract bool KeepsState { get; }

    public HttpRequestMessage Request(IReadOnlyList<Notification> alerts, DateTimeOffset now)
    {
        var body = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(body))
        {
            WriteBody(json, alerts, now);
        }

        var request = new HttpRequestMessage(HttpMethod.Post, Endpoint(_url))
        {
            Content = new ReadOnlyMemoryContent(body.WrittenMemory),
        };
        request.Content.Headers.ContentType = new("application/json");
        request.Headers.UserAgent.Add(new("cyberinvest", null));
        if (_url.UserInfo.Length > 0)
        {
            var credentials = Uri.UnescapeDataString(
                _url.UserInfo.Contains(':') ? _url.UserInfo : _url.UserInfo + ":"
            );
            request.Headers.Authorization = new(
                "Basic",
                Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials))
            );
        }

        return request;
    }

    protected virtual Uri Endpoint(Uri url) => url;

    protected abstract void WriteBody(
        Utf8JsonWriter json,
        IReadOnlyList<Notification> alerts,
        DateTimeOffset now
    );
}
