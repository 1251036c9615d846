using CyberInvest.Events;

namespace CyberInvest.Tests.Events;

public sealed class ClassifierTests
{
    private const string Time = "\"timestamp\":\"2024-03-05T10:15:32Z\"";

    [Theory]
    [InlineData(
        """{TIME,"event_type":"alert","alert":{"signature":"ET SCAN Nmap","category":"Web Application Attack"}}""",
        "scan",
        "Web Application Attack",
        ""
    )]
    [InlineData(
        """{TIME,"event_type":"alert","alert":{"signature":"Odd","category":"Misc","metadata":{"mitre_technique_id":["T1190"]}}}""",
        "exploit",
        "Misc",
        "T1190"
    )]
    [InlineData(
        """{TIME,"rule":{"level":5,"id":"5710","groups":["sshd","invalid_login"],"mitre":{"id":["T1021.004","T1110.001"]}}}""",
        "credentials",
        "invalid_login",
        "T1021.004 T1110.001"
    )]
    [InlineData(
        """{"StartTime":"2024-03-05T10:15:32Z","SystemAlertId":"1","AlertType":"Mail","Techniques":"[\"T1566\",\"T1566\"]"}""",
        "phishing",
        "Mail",
        "T1566"
    )]
    [InlineData(
        """{TIME,"event":{"kind":"alert","category":["malware"]},"threat":[{"technique":[{"id":"T1059"}]}]}""",
        "malware",
        "malware",
        "T1059"
    )]
    [InlineData(
        """{"schemaVersion":"2","accountId":"1","createdAt":"2024-03-05T10:15:32Z","type":"UnauthorizedAccess:EC2/SSHBruteForce"}""",
        "credentials",
        "UnauthorizedAccess:EC2/SSHBruteForce",
        ""
    )]
    [InlineData(
        """{"class_uid":2004,"time":1709633732000,"finding_info":{"types":["DDoS"],"attacks":[{"technique":{"uid":"T1498"}}]}}""",
        "denial",
        "DDoS",
        "T1498"
    )]
    [InlineData(
        """{"_time":"2024-03-05T10:15:32Z","search_name":"Odd","annotations":{"mitre_attack":{"mitre_technique_id":"T1486"}}}""",
        "malware",
        "Odd",
        "T1486"
    )]
    [InlineData("""{"ts":1709633732,"note":"Scan::Port_Scan"}""", "scan", "Scan::Port_Scan", "")]
    [InlineData(
        """{TIME,"eventid":"cowrie.login.failed"}""",
        "credentials",
        "cowrie.login.failed",
        ""
    )]
    [InlineData(
        """{"TimeGenerated":"2024-03-05T10:15:32Z","EventID":4625}""",
        "credentials",
        null,
        ""
    )]
    [InlineData(
        "2024-03-05 10:15:32,123 fail2ban.actions [1]: NOTICE [sshd] Ban 192.0.2.1",
        "credentials",
        "sshd",
        ""
    )]
    [InlineData(
        "03/05/2024-10:15:32.000000 [**] [1:2:3] Odd [**] [Classification: A Network Trojan was detected] [Priority: 1] {TCP} 192.0.2.1:1 -> 192.0.2.2:2",
        "malware",
        "A Network Trojan was detected",
        ""
    )]
    [InlineData(
        "CEF:0|V|P|1|7|Virus scan found a worm|5|rt=1709633732000 cat=Host",
        "malware",
        "Host",
        ""
    )]
    [InlineData(
        "time,type\n2024-03-05T10:15:32Z,remote_desktop",
        "credentials",
        "remote_desktop",
        ""
    )]
    [InlineData(
        """{TIME,"type":"attack","signature":"Windows dosage scandal"}""",
        "other",
        null,
        ""
    )]
    [InlineData(
        """{TIME,"signature":"phishing","attack_class":"insider","category":"HR","techniques":["T1078"]}""",
        "insider",
        "HR",
        "T1078"
    )]
    public void An_attack_has_a_class_a_category_and_techniques(
        string record,
        string attackClass,
        string? category,
        string techniques
    )
    {
        var text = record.Replace("TIME", Time, StringComparison.Ordinal);
        List<string> where = [$"attack_class={attackClass}", $"category={category}"];
        where.Add($"techniques={techniques.Split(' ')[^1]}");

        var details = Assert
            .Single(Logs.FromFile(text, new() { Classifies = true }).Readings)
            .Details;

        Assert.Equal(attackClass, details.Class);
        Assert.Equal(category, details.Category);
        Assert.Equal(techniques, string.Join(' ', details.Techniques));
        Assert.Single(Logs.FromFile(text, new() { Where = where }).Attacks);
        Assert.Empty(
            Logs.FromFile(text, new() { Where = [$"attack_class!={attackClass}"] }).Attacks
        );
    }

    [Fact]
    public void Nothing_is_classified_unless_an_option_asks() =>
        Assert.Null(RecordLabeller.For(new ReadOptions { Where = ["signature~phish"] }));

    [Fact]
    public void The_classes_that_events_prints_are_counted_and_read_back()
    {
        const string Log =
            "time,category\n2024-03-05,Brute force\n2024-03-06,ssh\n2024-03-07,Phishing\n";

        var listed = Tool.Pipe(Log, "events", "-", "--json");
        var summary = Tool.Pipe(listed.Output, "events", "-", "--summary").Succeeded();

        Assert.Equal(2, listed.One("summary").GetProperty("classes").Number("credentials"));
        Assert.Contains(
            "By class: credentials 2, phishing 1.",
            summary.Error,
            StringComparison.Ordinal
        );
    }
}
