using System.Text.RegularExpressions;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Kafka.Source;

/// <summary>A real sshd log, sent by programs that are not ours.</summary>
[Trait("Broker", "any")]
public sealed class OtherProducersTests : IDisposable
{
    private readonly TestTopic _topic = TestTopic.OnAnyBroker();
    private readonly TempFolder _folder = new();

    public void Dispose()
    {
        _topic.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Raw_lines_sent_by_kcat_give_the_final_state_of_a_replay()
    {
        var log = Paths.RealLog("auth.log");
        string[] settings = [.. _topic.Settings, "sticky.partitioning.linger.ms=0"];
        using var kcat = BackgroundTool.Other(
            Paths.Program("kcat"),
            [
                "-P",
                "-b",
                _topic.Cluster.Brokers,
                "-t",
                _topic.Name,
                .. settings.SelectMany(s => new[] { "-X", s }),
                "-l",
                log,
            ]
        );
        kcat.Ended().Succeeded();

        AssertSameAsReplay(log);
    }

    [Fact]
    public void Lines_sent_by_rsyslog_give_the_final_state_of_a_replay()
    {
        var log = Paths.RealLog("auth.log");
        var settings = string.Join(
            ',',
            _topic.Settings.Append("acks=all").Select(setting => $"\"{setting}\"")
        );
        var config = _folder.Write(
            "rsyslog.conf",
            $$"""
            global(workDirectory="{{_folder.Root}}")
            module(load="imfile" mode="polling" pollingInterval="1")
            module(load="omkafka")
            template(name="raw" type="string" string="%rawmsg%")
            ruleset(name="out") {
              action(type="omkafka" broker=["{{_topic.Cluster.Brokers}}"] topic="{{_topic.Name}}" partitions.auto="on"
                     template="raw" confParam=[{{settings}}])
            }
            input(type="imfile" file="{{log}}" tag="auth" ruleset="out")
            action(type="omfile" file="{{_folder["rsyslog.log"]}}")
            """
        );
        var lines = File.ReadLines(log).Count();
        using (
            var rsyslog = BackgroundTool.Other(
                Paths.Program("rsyslogd"),
                ["-n", "-f", config, "-i", _folder["pid"]]
            )
        )
        {
            Wait.Until(
                () => _topic.Read(_topic.Name).Count == lines,
                () => rsyslog.SoFar.Error + File.ReadAllText(_folder["rsyslog.log"])
            );
        }

        AssertSameAsReplay(log);
    }

    [Fact]
    public void The_mock_cluster_that_kcat_offers_can_be_read_too()
    {
        var kcat = Paths.Program("kcat");
        var records = Scenario.Records();

        // kcat insists on an address, and ignores it in favour of its own cluster's.
        using var cluster = BackgroundTool.Other(
            kcat,
            ["-C", "-b", _topic.Cluster.Brokers, "-t", "siem", "-X", "test.mock.num.brokers=1"]
        );
        cluster.AwaitLog("Reached end of topic");
        var address = Regex
            .Match(cluster.SoFar.Error, @"replaced with (127\.0\.0\.1:\d+)")
            .Groups[1]
            .Value;
        var log = _folder.Write("records", string.Join('\n', records) + '\n');
        using var sender = BackgroundTool.Other(
            kcat,
            ["-P", "-b", address, "-t", "siem", "-X", "sticky.partitioning.linger.ms=0", "-l", log]
        );
        sender.Ended().Succeeded();

        using var agent = BackgroundTool.InMemory(
            Scenario.Run("--brokers", address, "--topic", "siem", "--stop-at-end")
        );

        Scenario.AssertSameSummary(Scenario.Replay(records), agent.Ended());
    }

    private void AssertSameAsReplay(string log)
    {
        Tool.Run(
                "fit",
                log,
                "--year",
                "2017",
                "--group",
                "10m",
                "--annual-loss",
                "400",
                "-o",
                _folder["model.toml"]
            )
            .Succeeded();
        Tool.Run("solve", _folder["model.toml"], "-o", _folder["policy"]).Succeeded();
        string[] flags = ["--policy", _folder["policy"], "--year", "2017"];

        var run = _topic.RunToEnd(flags);

        Assert.Equal(119, run.One("summary").Number("attacks"));
        Scenario.AssertSameSummary(Tool.Run(["replay", log, "--json", .. flags]), run);
    }
}
