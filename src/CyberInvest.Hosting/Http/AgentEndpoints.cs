using System.Text;
using CyberInvest.Agent;
using CyberInvest.Reporting;
using Microsoft.AspNetCore.Http;

namespace CyberInvest.Hosting;

/// <summary>Answers each request. Nothing here changes the agent.</summary>
internal sealed class AgentEndpoints(
    HttpAccessPolicy gate,
    AgentInspector view,
    StateJson state,
    AgentMetrics metrics,
    Notices notices
)
{
    // It makes a browser ask for the token once, and send it with each of the page's requests.
    private const string Challenge =
        "Basic realm=\"cyberinvest: any user name, and the token as the password\"";

    private int _faults;

    public async Task Answer(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.XFrameOptions = "DENY";
        try
        {
            await Route(context, context.Request, context.Response);
        }
        catch (Exception fault)
            when (fault is not OperationCanceledException && Interlocked.Increment(ref _faults) == 1
            )
        {
            // Kestrel answers 500, and has no log of its own.
            notices.Warn(
                $"A request for {context.Request.Path} failed, and later failures are not logged: {fault.Message}"
            );
            throw;
        }
    }

    private static Task Refuse(HttpResponse response, int status, string why)
    {
        response.Headers.Allow =
            status == StatusCodes.Status405MethodNotAllowed ? "GET, HEAD" : null;
        response.Headers.WWWAuthenticate =
            status == StatusCodes.Status401Unauthorized ? Challenge : null;
        return Say(response, status, why);
    }

    private static Task Probe(HttpResponse response, bool passes, string state) =>
        Say(
            response,
            passes ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable,
            state
        );

    private static Task Say(HttpResponse response, int status, string text)
    {
        response.StatusCode = status;
        return Send(response, "text/plain", Task.FromResult(Encoding.UTF8.GetBytes(text + "\n")));
    }

    // Kestrel leaves the body out of an answer to HEAD.
    private static async Task Send(HttpResponse response, string type, Task<byte[]> rendering)
    {
        var body = await rendering;
        response.ContentType = $"{type}; charset=utf-8";
        response.ContentLength = body.Length;
        await response.Body.WriteAsync(body, response.HttpContext.RequestAborted);
    }

    private Task Route(HttpContext context, HttpRequest request, HttpResponse response) =>
        request.Path.Value switch
        {
            _ when !gate.AnswersTo(request.Host.Host) => Refuse(
                response,
                StatusCodes.Status403Forbidden,
                "Ask for localhost or 127.0.0.1. To use another host name, give the agent a token."
            ),
            _ when !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) =>
                Refuse(
                    response,
                    StatusCodes.Status405MethodNotAllowed,
                    "The agent is read-only. Use GET or HEAD."
                ),

            // An orchestrator's probes cannot keep a secret, and these give away one word.
            "/healthz" when view.State is var word => Probe(
                response,
                word is not (AgentInspector.Stalled or AgentInspector.Stopped),
                word
            ),
            "/readyz" when view.State is var word => Probe(
                response,
                word is AgentInspector.Live,
                word
            ),
            _ when !gate.Admits(request.Headers.Authorization) => Refuse(
                response,
                StatusCodes.Status401Unauthorized,
                "Send the token as `Authorization: Bearer TOKEN`, or as the password."
            ),
            "/" => Send(
                response,
                "text/html",
                Task.FromResult(Encoding.UTF8.GetBytes(LivePage.Html))
            ),
            "/metrics" => Send(
                response,
                "text/plain; version=0.0.4",
                metrics.Render(context.RequestAborted)
            ),
            "/api/state" => Send(
                response,
                "application/json",
                state.Render(
                    request.Query["entity"],
                    request.Query["search"],
                    context.RequestAborted
                )
            ),
            _ => Refuse(
                response,
                StatusCodes.Status404NotFound,
                "There are /, /healthz, /readyz, /metrics and /api/state."
            ),
        };
}
