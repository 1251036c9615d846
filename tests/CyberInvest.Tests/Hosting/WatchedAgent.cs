using System.Globalization;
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
    public static Dictionary<string, double> Series(string scrape)
    {
        Dictionary<string, double> series = [];
        var lines = scrape.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        foreach (var line in lines.Where(line => !line.StartsWith('#')))
        {
            var space = line.LastIndexOf(' ');
            series.Add(line[..space], double.Parse(line[space..], CultureInfo.InvariantCulture));
        }

        return series;
    }

    public (int Status, string Body) Ask(
        string path,
        string method = "GET",
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path);
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = Http.Send(request);
        using var body = new StreamReader(response.Content.ReadAsStream());
        return ((int)response.StatusCode, body.ReadToEnd());
    }

    public JsonElement State(string query = "") => JsonElement.Parse(Ask("api/state" + query).Body);

    public void Dispose()
    {
        Http.Dispose();
        Tool.Dispose();
    }
}
