namespace CyberInvest.Tests.Released;

public sealed class ReplaySnapshotTests : IDisposable
{
    private readonly Transcript _transcript = new();

    public void Dispose() => _transcript.Dispose();

    [Fact]
    public async Task Events()
    {
        _transcript.RunAsTextAndJson(
            "events ./auth.log --year 2023 --zone Europe/Berlin --group 10m"
        );
        _transcript.Run("events ./auth.log");
        _transcript.RunAsTextAndJson("events ./attacks.jsonl ./few.jsonl --summary");
        _transcript.RunAsTextAndJson(
            "events ./attacks.jsonl --min-severity high --where signature~phish"
        );
        _transcript.Run(
            "events ./ambiguous.csv --date-order dmy --time-field date --entity-field source"
        );

        await _transcript.Match("events");
    }

    [Fact]
    public async Task Several_entities_with_every_kind_of_alert()
    {
        _transcript.RunAsTextAndJson("replay ./attacks.jsonl --policy standard");

        await _transcript.Match("replay");
    }

    [Fact]
    public async Task Summary_and_backtest()
    {
        _transcript.RunAsTextAndJson("replay ./five-years.txt --policy standard --summary");
        _transcript.RunAsTextAndJson(
            "replay ./attacks.jsonl --policy standard --summary --group 10m --start 2024-01-02"
        );

        await _transcript.Match("replay-summary");
    }

    [Fact]
    public async Task Csv()
    {
        _transcript.Run("replay ./few.jsonl --policy standard --summary --csv ./advice.csv");
        _transcript.AddFile("advice.csv");

        await _transcript.Match("replay-csv");
    }

    [Fact]
    public async Task Rolling_horizon_with_ticks()
    {
        _transcript.RunAsTextAndJson(
            "replay ./few.jsonl --policy standard --horizon rolling --tick 12w"
        );

        await _transcript.Match("replay-rolling");
    }

    [Fact]
    public async Task Reported_spend()
    {
        _transcript.RunAsTextAndJson(
            "replay ./attacks.jsonl --policy standard --spend reported --where severity!=medium"
        );

        await _transcript.Match("replay-reported");
    }

    [Fact]
    public async Task Alert_settings()
    {
        _transcript.Run(
            "replay ./attacks.jsonl --policy standard --alert-percentile 95 --alerts-per-year 1 --false-alarms-per-year 1"
        );

        await _transcript.Match("replay-alerts");
    }
}
