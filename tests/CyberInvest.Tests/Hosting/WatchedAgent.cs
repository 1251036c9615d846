using System.Text.Json;
using System.Text.RegularExpressions;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Hosting;

/// <summary>A live agent that listens on a free loopback port, and a client for it.</summary>
internal sealed class WatchedAgent : IDisposable
{
    public WatchedAgent(BackgroundTool tool)
    {
        Tool = tool;
        Tool.AwaitLog("Caught up");
        Http = Client(Regex.Match(Tool.SoFar.Error, @"Listening on (\S+)").Groups[1].Value);
    }

    public BackgroundTool Tool { get; }

    public HttpClient Http { get; }

    public static string[] Listen { get; } = ["--listen", "127.0.0.1:0"];

    public static WatchedAgent Following(string log, params string[] flags) =>
        new(BackgroundTool.InMemory(Scenario.Run(["--follow", log, .. Listen, .. flags])));

    public static HttpClient Client(string url) =>
        new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new(url),
            Timeout = Wait.Limit,
        };

    /// <summary>The value of each series in a scrape, by its name and labels as written.</summary>
    public static Dictionary<string, double> Series(string scrape) =>
        scrape
            .Split('\n')
            .Where(line => line is [not '#', ..])
            .ToDictionary(
                line => line[..line.LastIndexOf(' ')],
                line =>
                    double.Parse(
                        line[line.LastIndexOf(' ')..],
                        System.Globalization.CultureInfo.InvariantCulture
                    )
            );

    public (int Status, string Body) Ask(
        string path,
        string method = "GET",
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(new(method), path);
        Array.ForEach(headers, header =>
            request.Headers.TryAddWithoutValidation(header.Name, header.Value)
        );
        using var answer = Http.Send(request);
        return (
            (int)answer.StatusCode,
            new StreamReader(answer.Content.ReadAsStream()).ReadToEnd()
        );
    }

    public JsonElement State(string query = "") => JsonElement.Parse(Ask("api/state" + query).Body);

    public void Dispose()
    {
        Http.Dispose();
        Tool.Dispose();
    }
}
