using System.Text;
using System.Text.RegularExpressions;
using CyberInvest.Tests.Hosting;

namespace CyberInvest.Tests.Released;

public sealed partial class HttpSnapshotTests : IDisposable
{
    private const string Token = "0123456789abcdef";

    private readonly Transcript _transcript = new();

    public void Dispose() => _transcript.Dispose();

    [Fact]
    public async Task Every_route()
    {
        using var agent = Listen("--state ./state");
        foreach (
            var path in new[]
            {
                "/",
                "/healthz",
                "/readyz",
                "/metrics",
                "/api/state",
                "/api/state?entity=mail&search=MA",
            }
        )
        {
            await Ask(agent, "GET", path);
        }

        await Ask(agent, "GET", "/api/state?entity=nobody&search=nobody");
        await Ask(agent, "HEAD", "/healthz");
        await Ask(agent, "HEAD", "/api/state");
        var stopped = agent.Tool.Stop();
        _transcript.Add("exit code and standard error", $"{stopped.ExitCode}\n{stopped.Error}");

        await _transcript.Match("http-routes");
    }

    [Fact]
    public async Task Unknown_routes_methods_and_hosts()
    {
        using var agent = Listen("");
        await Ask(agent, "GET", "/missing");
        await Ask(agent, "GET", "/Metrics");
        await Ask(agent, "GET", "/healthz/");
        await Ask(agent, "POST", "/api/state");
        await Ask(agent, "DELETE", "/missing");
        await Ask(agent, "OPTIONS", "/");
        await Ask(agent, "GET", "/healthz", "Host: agent.example");

        await _transcript.Match("http-refusals");
    }

    [Fact]
    public async Task The_token_check()
    {
        using var agent = Listen($"--token {Token}");
        foreach (
            var path in new[] { "/", "/healthz", "/readyz", "/metrics", "/api/state", "/missing" }
        )
        {
            await Ask(agent, "GET", path);
        }

        var password = Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{Token}"));
        await Ask(agent, "HEAD", "/metrics", "Authorization: Bearer wrong");
        await Ask(agent, "HEAD", "/metrics", $"Authorization: Bearer {Token}");
        await Ask(agent, "HEAD", "/", $"Authorization: Basic {password}");
        await Ask(agent, "POST", "/metrics");
        await Ask(agent, "GET", "/healthz", "Host: agent.example");

        await _transcript.Match("http-token");
    }

    [GeneratedRegex(@"(?<=^process_\w+ ).+", RegexOptions.Multiline)]
    private static partial Regex ProcessMetricValue();

    // The date is the wall clock's, and the length follows the last digits of the figures.
    private static string Describe(KeyValuePair<string, IEnumerable<string>> header) =>
        header.Key is "Date" or "Content-Length"
            ? $"{header.Key}: {{varies}}\n"
            : $"{header.Key}: {string.Join(", ", header.Value)}\n";

    // The long grace keeps ticks from moving the agent's clock while it is asked.
    private WatchedAgent Listen(string flags) =>
        new(
            _transcript.Start(
                $"run --policy standard --follow ./attacks.jsonl --grace 4000w --listen 127.0.0.1:0 {flags}"
            )
        );

    private async Task Ask(WatchedAgent agent, string method, string path, string? header = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path);
        if (header is not null)
        {
            var nameAndValue = header.Split(": ");
            request.Headers.Add(nameAndValue[0], nameAndValue[1]);
        }

        using var response = await agent.Http.SendAsync(request);
        var headers = response
            .Headers.Concat(response.Content.Headers)
            .Select(Describe)
            .Order(StringComparer.Ordinal)
            .ToList();
        var body = ProcessMetricValue()
            .Replace(
                PageContent.WithChartData(await response.Content.ReadAsStringAsync()),
                "{varies}"
            );
        _transcript.Add(
            $"{method} {path} {header}".TrimEnd(),
            $"{(int)response.StatusCode}\n{string.Concat(headers)}\n{body}"
        );
    }
}
