using System.Net;
using CyberInvest.Model;

namespace CyberInvest.Hosting;

/// <param name="Cause">In words that are safe to show.</param>
/// <param name="IsFinal">Whether trying again is pointless.</param>
/// <param name="RetryAfter">The pause that the receiver asked for.</param>
internal sealed record PostFailure(
    string Cause,
    bool IsFinal = false,
    TimeSpan RetryAfter = default
);

/// <summary>Makes one request to a receiver, and says how it failed.</summary>
internal sealed class AlertHttpClient(
    Receiver receiver,
    TimeProvider clock,
    HttpMessageHandler? transport
) : IDisposable
{
    public static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(10);

    // Following a redirect would turn the POST into a GET that succeeds and delivers nothing.
    // Connections are renewed to follow DNS.
    private readonly HttpClient _http = new(
        transport
            ?? new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseProxy = !receiver.IsLocal,
                PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            }
    );

    // Neither an exception's message nor the answer's body is passed on: both may quote the
    // address.
    public async Task<PostFailure?> Post(List<Notification> alerts, CancellationToken stop)
    {
        using var timeout = new CancellationTokenSource(AnswerWithin, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, stop);
        using var request = receiver.Request(alerts, clock.GetUtcNow());
        try
        {
            using var answer = await _http.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead,
                either.Token
            );
            return answer.IsSuccessStatusCode
                ? null
                : new(
                    $"it answered with status {(int)answer.StatusCode}",
                    answer.StatusCode
                        is < HttpStatusCode.InternalServerError
                            and not (
                                HttpStatusCode.RequestTimeout
                                or HttpStatusCode.TooManyRequests
                            ),
                    answer.Headers.RetryAfter?.Delta ?? TimeSpan.Zero
                );
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return new($"it did not answer within {Durations.Describe(AnswerWithin)}");
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            return new(
                (fault as HttpRequestException)?.HttpRequestError switch
                {
                    HttpRequestError.NameResolutionError => "its host name was not found",
                    HttpRequestError.SecureConnectionError =>
                        "TLS failed; check its certificate, and that the URL should be https",
                    HttpRequestError.ConnectionError => "the connection could not be made",
                    var other =>
                        $"the request failed ({other?.ToString() ?? fault.GetType().Name})",
                }
            );
        }
    }

    public void Dispose() => _http.Dispose();
}
