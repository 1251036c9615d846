using CyberInvest.Events;
using CyberInvest.Text;

namespace CyberInvest.Tests.Events;

public sealed class FormatTests
{
    private static readonly ReadOptions In2024 = new() { Year = 2024 };

    [Theory]
    [InlineData("suricata.json", "suricata", "ET SCAN", Severity.High, 2, 0)]
    [InlineData("suricata-fast.log", "fast", "ET SCAN", Severity.Medium, 0, 0)]
    [InlineData("snort-fast.log", "fast", "ICMP PING", Severity.Low, 0, 0)]
    [InlineData("snort3-fast.log", "fast", "PING", Severity.High, 0, 0, "2001:db8::1")]
    [InlineData("snort-syslog.log", "fast", "ICMP PING", Severity.Low, 1, 0)]
    [InlineData("zeek.log", "zeek", "Scan::Port_Scan", Severity.Unknown, 1, 0)]
    [InlineData("zeek.json", "zeek", "SSH::Password_Guessing", Severity.Unknown, 1, 0)]
    [InlineData("wazuh.json", "wazuh", "sshd failed", Severity.Low, 2, 0)]
    [InlineData("wazuh-suricata.json", "wazuh", "ET SCAN", Severity.High, 0, 0)]
    [InlineData("elastic.json", "elastic", "Brute", Severity.Critical, 1, 1)]
    [InlineData("elastic-hits.json", "elastic", "ET SCAN", Severity.Medium, 1, 0)]
    [InlineData("filebeat.json", "syslog", "sshd: failed password", Severity.Low, 1, 0)]
    [InlineData("kibana.csv", "elastic", "Brute", Severity.High, 1, 0)]
    [InlineData("ocsf.json", "ocsf", "Beacon", Severity.Critical, 2, 0)]
    [InlineData("guardduty.json", "guardduty", "Recon:EC2/PortProbe", Severity.High, 1, 1)]
    [InlineData("guardduty-api.json", "guardduty", "Recon:EC2/PortProbe", Severity.High, 0, 0)]
    [InlineData("splunk.csv", "splunk", "sshd: failed password", Severity.High, 0, 0)]
    [InlineData("splunk-export.json", "splunk", "scan", Severity.Low, 2, 1)]
    [InlineData("splunk-rows.json", "splunk", "scan", Severity.Unknown, 0, 0)]
    [InlineData("splunk-hec.json", "suricata", "ET SCAN", Severity.Low, 1, 0)]
    [InlineData("sentinel.csv", "sentinel", "Spray", Severity.Medium, 1, 1)]
    [InlineData("windows.csv", "windows", "Windows event 4625", Severity.Low, 1, 0)]
    [InlineData("cef.log", "cef", "a|b", Severity.Critical, 0, 1)]
    [InlineData("cef-relayed.log", "cef", "scan", Severity.Low, 0, 0)]
    [InlineData("leef1.log", "leef", "scan", Severity.Medium, 0, 0)]
    [InlineData("leef2.log", "leef", "scan", Severity.Critical, 0, 0)]
    [InlineData("leef-spaces.log", "leef", "scan", Severity.High, 0, 0)]
    [InlineData("rfc5424.log", "syslog", "sshd: failed password", Severity.Low, 1, 0)]
    [InlineData("syslog-json.log", "syslog", "scan", Severity.High, 0, 0)]
    [InlineData("journal.json", "journal", "sshd: failed password", Severity.Low, 1, 0)]
    [InlineData("fail2ban.log", "fail2ban", "fail2ban: sshd", Severity.Medium, 3, 0)]
    [InlineData("fail2ban-syslog.log", "fail2ban", "fail2ban: sshd", Severity.Medium, 0, 0)]
    [InlineData("cowrie.json", "cowrie", "cowrie.login.failed", Severity.Low, 2, 0)]
    public void Each_format_is_recognised_and_gives_its_one_attack_from_a_file_or_a_message(
        string name,
        string format,
        string signature,
        Severity severity,
        int ignored,
        int duplicates,
        string source = "192.0.2.1"
    )
    {
        var file = Logs.FromFiles(In2024, Sample(name));
        var message = Logs.FromMessages([File.ReadAllBytes(Sample(name))], In2024);

        Assert.Equal(new RecordCounts(1, 0, ignored, duplicates, 0, 0), file.Counts);
        Assert.Equal(["2024-03-05T10:15:32Z"], file.Times);
        Assert.Equal(
            (source, signature, severity),
            (file.Attacks[0].Source, file.Attacks[0].Signature, file.Attacks[0].Severity)
        );
        Assert.Contains(format, file.Files[0].Formats);
        Assert.Equal(file.Counts, message.Counts);
        Assert.Equal(file.Attacks, message.Attacks);
    }

    [Theory]
    [InlineData("zeek.log", "note=SSL::Invalid_Server_Cert", 1)]
    [InlineData("suricata.json", "event_type=stats", 1)]
    [InlineData("suricata.json", "flow_id=1", 1)]
    [InlineData("suricata.json", "event_type!=stats", 1)]
    [InlineData("suricata.json", "@records=all", 3)]
    [InlineData("suricata.json", "signature!~et scan", 0)]
    [InlineData("suricata.json", "severity=high", 1)]
    [InlineData("fail2ban.log", "action=Found", 1)]
    [InlineData("wazuh.json", "rule.id=5720", 1)]
    [InlineData("cowrie.json", "eventid~session", 2)]
    [InlineData("splunk.csv", "user=root", 1)]
    [InlineData("splunk-export.json", "@records=all", 1)]
    public void A_condition_narrows_the_attacks_or_replaces_the_rule_on_its_field(
        string name,
        string where,
        int attacks
    ) =>
        Assert.Equal(
            attacks,
            Logs.FromFiles(In2024 with { Where = [where] }, Sample(name)).Counts.Attacks
        );

    [Fact]
    public void Equalities_on_one_field_are_alternatives_and_all_other_conditions_must_hold()
    {
        var log =
            "time,Kind of Attack,site\n2024-03-01,scan,a\n2024-03-02,worm,a\n2024-03-03,spam,a\n2024-03-04,scan,b\n";

        Assert.Equal(
            2,
            Logs.FromFile(
                log,
                new() { Where = ["kind_of_attack=SCAN", "site=a", "Kind of Attack=worm"] }
            ).Counts.Attacks
        );
        Assert.Contains(
            "'sight', which no record has. The first has: time, Kind of Attack, site",
            Logs.Refusal(log, new() { Where = ["sight=a"] })
        );
    }

    [Fact]
    public void A_least_severity_sets_aside_milder_records_and_says_when_there_is_none()
    {
        var outcome = Logs.FromFile(
            "time,severity\n2024-03-01,low\n2024-03-02,High\n2024-03-03,7\n",
            new() { MinSeverity = "medium" }
        );

        Assert.Equal(["2024-03-02T00:00:00Z"], outcome.Times);
        Assert.Contains(outcome.Files[0].Reasons, reason =>
            reason.Reason.StartsWith("no known severity", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_named_format_rejects_records_of_another_and_a_named_layout_keeps_the_rules()
    {
        var log = File.ReadAllText(Sample("suricata.json"));

        Assert.Contains(
            "the record is suricata, not wazuh",
            Logs.Refusal(log, new() { Format = "wazuh" })
        );
        Assert.Equal(1, Logs.FromFile(log, new() { Format = "json" }).Counts.Attacks);
        Assert.Equal(3, Logs.FromFile(log, new() { Format = "native" }).Counts.Attacks);
    }

    [Fact]
    public void A_table_that_merely_shares_column_names_with_a_format_counts_every_row()
    {
        Assert.Equal(
            2,
            Logs.FromFile(
                "timestamp,event_type\n2024-03-01,malware\n2024-03-02,ssh\n"
            ).Counts.Attacks
        );
        Assert.Equal(
            "192.0.2.1",
            Logs.FromFile("time,event,source\n2024-03-01,scan,192.0.2.1\n").Attacks[0].Source
        );
    }

    [Fact]
    public void An_external_id_that_is_a_type_of_event_makes_no_duplicates_and_cnt_repeats()
    {
        var log =
            "CEF:0|V|P|1|7|x|5|rt=1709633732000 externalId=4625 cnt=3\nCEF:0|V|P|1|7|x|5|rt=1709633733000 externalId=4625\n";

        Assert.Equal(4, Logs.FromFile(log).Counts.Attacks);
    }

    [Fact]
    public void Last_message_repeated_repeats_a_failed_login_and_nothing_else()
    {
        string[] texts =
        [
            "sshd[1]: Failed password for root from 192.0.2.1 port 5 ssh2",
            "last message repeated 3 times",
            "syslogd: last message repeated 1 times",
            "cron[2]: done",
            "last message repeated 9 times",
        ];
        var lines = Array.ConvertAll(texts, text => $"Mar  5 10:00:00 h {text}\n");
        Outcome[] outcomes = [Logs.FromFile(string.Concat(lines)), Logs.FromMessages(lines)];
        foreach (var outcome in outcomes)
        {
            Assert.Equal(
                Enumerable.Repeat("192.0.2.1", 5),
                outcome.Attacks.Select(attack => attack.Source)
            );
        }
    }

    [Theory]
    [InlineData("timestamp,event_type,dest_ip\n2024-03-01,alert,a\n2024-03-02,flow,a\n")]
    [InlineData(
        """{"timestamp":"2024-03-01","event_type":"alert","id":1} {"timestamp":"2024-03-02","event_type":"flow","id":2}"""
    )]
    public void Suricata_records_that_were_reshaped_on_the_way_still_count_only_alerts(
        string log
    ) => Assert.Equal(["2024-03-01T00:00:00Z"], Logs.FromFile(log).Times);

    [Fact]
    public void An_entity_comes_from_the_named_field_and_a_record_without_it_is_rejected()
    {
        var log = """{"time":"2024-03-01","org":{"name":"a"}} {"time":"2024-03-02"}""";
        var outcome = Logs.FromFile(log, new() { EntityField = "org.name" });

        Assert.Equal("a", Assert.Single(outcome.Attacks).Entity);
        Assert.Contains("EntityField", outcome.Rejection.Reason);
    }

    [Theory]
    [InlineData("12.5", 12.5)]
    [InlineData("\"12,5\"", 12.5)]
    [InlineData("8.458e-05", 8.458e-05)]
    [InlineData("\"1,250\"", null)]
    [InlineData("-1", null)]
    [InlineData("1e999", null)]
    [InlineData("null", null)]
    public void A_spend_passes_the_filters_and_needs_a_plain_amount(string amount, double? expected)
    {
        var record = $$"""{"type":"spend","time":"2024-03-01","amount":{{amount}}}""";
        var reading = Assert.Single(
            Logs.FromMessages([record], new() { MinSeverity = "high", Where = ["a=b"] }).Readings
        );

        Assert.Equal(
            (expected is null ? ReadingKind.Rejected : ReadingKind.Spend, expected ?? 0),
            (reading.Kind, reading.Amount)
        );
    }

    [Theory]
    [InlineData("fail2ban.log")]
    [InlineData("zeek.log")]
    public void Each_reader_names_settings_as_its_own_host_spells_them(string name)
    {
        var inCapitals = SettingName.WithSpelling(setting => setting.ToUpperInvariant(), Reason);
        var inLibrary = Reason();

        Assert.Contains("; WHERE ", inCapitals);
        Assert.Contains("; Where ", inLibrary);

        string Reason() =>
            Assert.Single(Logs.FromFiles(In2024, Sample(name)).Files[0].Reasons).Reason;
    }

    private static string Sample(string name) => Paths.Data($"events/{name}");
}
