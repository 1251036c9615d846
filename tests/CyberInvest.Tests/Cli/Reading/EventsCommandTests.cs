using System.CommandLine;
using CyberInvest.Cli.Logs;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;

namespace CyberInvest.Tests.Cli;

public sealed class EventsCommandTests
{
    [Fact]
    public void The_account_names_the_format_time_field_zone_and_where_each_record_went()
    {
        var log =
            "when,source,id\n2024-03-01 10:00,a,1\n2024-03-01 10:00,a,1\n2024-03-01 10:01,a,2\nsoon,a,3\n2024-03-02 10:00,b,4\n";
        var result = Tool.Pipe(
                log,
                "events",
                "-",
                "--group",
                "10m",
                "--where",
                "source=a",
                "--zone",
                "Europe/Berlin"
            )
            .Succeeded();

        Assert.StartsWith(
            "2024-03-01T09:00:00.000Z",
            Assert.Single(result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        );
        Assert.Contains(
            "standard input: format native (csv); time from when; zone Europe/Berlin",
            result.Error
        );
        Assert.Contains("rejected line 5: 'soon' in when is not a time", result.Error);
        Assert.Contains("ignored line 6: does not match --where source=a", result.Error);
        Assert.Contains(
            "5 records: 1 attack, 1 ignored, 1 duplicate, 1 grouped, 1 rejected",
            result.Error
        );
    }

    [Fact]
    public void Its_own_output_reads_back_as_the_same_attacks()
    {
        var repeated = "CEF:0|V|P|1|7|x|5|rt=1709633732000 externalId=1 cnt=3\n";
        var first = Tool.Pipe(
                repeated,
                "events",
                "-",
                Paths.Data("cases/wazuh-ids.json"),
                Paths.Data("events/ocsf.json"),
                "--json"
            )
            .Succeeded();
        var second = Tool.Pipe(first.Output, "events", "-", "--json", "--strict");

        Assert.Equal(
            (6, 1),
            (second.One("summary").Number("attacks"), second.One("summary").Number("ignored"))
        );
        Assert.Equal(
            first.All("attack").Select(attack => attack.GetRawText()),
            second.All("attack").Select(attack => attack.GetRawText())
        );
    }

    [Fact]
    public void A_simulated_century_reads_back_whole()
    {
        var simulated = Tool.Run(
                "simulate",
                Paths.StandardModel,
                "--years",
                "100",
                "--start",
                "1920-01-01"
            )
            .Succeeded()
            .Output;

        Assert.Equal(
            simulated.Count('\n'),
            Tool.Pipe(simulated, "events", "-", "--json", "--summary")
                .One("summary")
                .Number("attacks")
        );
    }

    [Fact]
    public void A_record_s_text_cannot_forge_a_line_or_steer_the_terminal()
    {
        var result = Tool.Pipe(
                """{"time":"2024-03-01","signature":"a\nb\u001b[2J"} {"time":"\u001b[2J"}""",
                "events",
                "-"
            )
            .Succeeded();

        Assert.Equal(1, result.Output.Count('\n'));
        Assert.DoesNotContain('\u001b', result.Output + result.Error);
    }

    [Theory]
    [InlineData("--zone", "Mars/Olympus")]
    [InlineData("--year", "24")]
    [InlineData("--where", "level>5")]
    [InlineData("--where", "level>=5")]
    [InlineData("--min-severity", "7")]
    [InlineData("--format", "xml")]
    [InlineData("--date-order", "ymd")]
    [InlineData("--group", "10")]
    public void A_bad_option_is_refused_by_name(string flag, string value) =>
        Assert.Contains(flag, Tool.Pipe("2024-03-01", "events", "-", flag, value).Refusal());

    [Fact]
    public void A_missing_file_a_folder_and_a_file_named_twice_are_refused()
    {
        var log = Paths.Data("cases/offsets.json");

        Assert.Contains("missing.log", Tool.Run("events", "missing.log").Refusal());
        Assert.Contains("is not a file", Tool.Run("events", Paths.Root).Refusal());
        Assert.Contains("given twice", Tool.Run("events", log, log).Refusal());
    }

    [Theory]
    [InlineData("", 10, false)]
    [InlineData("--group 600s", 10, false)]
    [InlineData("--group 1h", 60, true)]
    [InlineData("--group off", null, true)]
    public void A_flag_replaces_the_rule_a_policy_carries_and_a_change_warns(
        string flags,
        int? minutes,
        bool warns
    )
    {
        var error = new StringWriter();
        using var terminal = new Terminal(Stream.Null, Stream.Null, error, TimeProvider.System);
        var options = new ReadingOptions(terminal);
        var command = new Command("replay");
        options.AddTo(command);
        var carried = new CountingRules { Where = ["a=b"], Group = TimeSpan.FromMinutes(10) };

        Assert.Equal(minutes, options.Rules(command.Parse(flags), carried).Group?.TotalMinutes);
        Assert.Equal(["a=b"], options.Bind(command.Parse(flags), carried).Where);
        Assert.Equal(warns, error.ToString().Contains("--group 10m", StringComparison.Ordinal));
    }
}
