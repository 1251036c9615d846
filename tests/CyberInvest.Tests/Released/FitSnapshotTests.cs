using System.Globalization;

namespace CyberInvest.Tests.Released;

public sealed class FitSnapshotTests : IDisposable
{
    private readonly Transcript _transcript = new();

    public void Dispose() => _transcript.Dispose();

    [Fact]
    public async Task Fit()
    {
        _transcript.RunAsTextAndJson("fit ./five-years.txt --annual-loss 400 -o ./model.toml");
        _transcript.AddFile("model.toml");
        _transcript.Run(
            "fit ./five-years.txt --since 2021-01-01 --until 2024-06-01 --base ./model.toml -o ./model.toml"
        );
        _transcript.AddFile("model.toml");
        _transcript.Run(
            "fit ./five-years.txt --annual-loss 250000 --unit EUR --group 10m -o ./euros.toml"
        );
        _transcript.AddFile("euros.toml");

        await _transcript.Match("fit");
    }

    [Fact]
    public async Task A_short_log()
    {
        _transcript.RunAsTextAndJson("fit ./attacks.jsonl --annual-loss 400 -o ./model.toml");
        _transcript.AddFile("model.toml");
        _transcript.RunAsTextAndJson("fit ./few.jsonl -o ./steady.toml");
        _transcript.AddFile("steady.toml");

        await _transcript.Match("fit-short");
    }

    [Theory]
    [InlineData("retries")]
    [InlineData("gap")]
    [InlineData("mixed_entities")]
    [InlineData("trend")]
    [InlineData("seasonal")]
    [InlineData("explosive")]
    [InlineData("coarse_times")]
    [InlineData("poor_fit")]
    public async Task A_log_that_raises_a_warning(string warning)
    {
        File.WriteAllLines(_transcript.PathOf("log.jsonl"), RecordsThatRaise(warning));
        const string Command = "fit ./log.jsonl --annual-loss 400 -o ./model.toml --json";

        var result = _transcript.RunUnrecorded(Command);

        Assert.Contains($"\"{warning}\"", result.Output);
        _transcript.Add(Command, result);
        _transcript.AddFile("model.toml");
        await _transcript.Match("fit-" + warning);
    }

    private static IEnumerable<string> RecordsThatRaise(string warning)
    {
        var times = File.ReadLines(Paths.Data("released/five-years.txt"))
            .Select(line => DateTimeOffset.Parse(line, CultureInfo.InvariantCulture))
            .ToList();
        return warning switch
        {
            "retries" => Records(
                times.SelectMany(time => new[] { time, time.AddSeconds(3), time.AddSeconds(7) })
            ),
            "gap" => Records(times.Where(time => time.Year is not (2021 or 2022))),
            "mixed_entities" => Records(times, "large")
                .Concat(Records(times.Where((_, index) => index % 12 == 0), "small")),
            "trend" => Records(times.Where((time, index) => time.Year >= 2023 || index % 8 == 0)),
            "seasonal" => Records(
                times.Select(time => time.AddHours(9 + (time.Hour % 4) - time.Hour))
            ),
            "explosive" => Records(
                Enumerable.Range(1, 200).Select(count => times[0].AddDays(100 * Math.Log(count)))
            ),
            "coarse_times" => Records(
                times.SelectMany(
                    (time, index) => Enumerable.Repeat(Midnight(time), index % 3 == 0 ? 8 : 1)
                )
            ),
            _ => Records(
                times.Select(
                    (time, index) => times[0].AddDays(5 * index).AddMinutes(time.Minute * time.Hour)
                )
            ),
        };
    }

    private static DateTimeOffset Midnight(DateTimeOffset time) => time - time.TimeOfDay;

    private static IEnumerable<string> Records(
        IEnumerable<DateTimeOffset> times,
        string entity = "web"
    ) =>
        times.Select(time =>
            $$"""{"time":"{{time:s}}Z","entity":"{{entity}}","source":"203.0.113.{{time.Day}}"}"""
        );
}
