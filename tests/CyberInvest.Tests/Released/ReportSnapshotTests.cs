namespace CyberInvest.Tests.Released;

public sealed class ReportSnapshotTests : IDisposable
{
    private readonly Transcript _transcript = new();

    public void Dispose() => _transcript.Dispose();

    [Fact]
    public async Task Report_on_a_log()
    {
        _transcript.Run("report standard ./attacks.jsonl --years 1000 -o ./report.html --json");
        _transcript.Add(
            "./report.html",
            PageContent.WithChartData(File.ReadAllText(_transcript.PathOf("report.html")))
        );

        await _transcript.Match("report");
    }

    [Fact]
    public async Task Report_on_a_simulated_history()
    {
        _transcript.Run("report standard --years 1000 -o ./report.html");
        _transcript.Add(
            "./report.html",
            PageContent.WithoutChartData(File.ReadAllText(_transcript.PathOf("report.html")))
        );

        await _transcript.Match("report-simulated");
    }
}
