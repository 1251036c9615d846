using System.Text.Json;
using CyberInvest.Events;

namespace CyberInvest.Tests.Events;

/// <summary>
/// Input that could pass for something else, and so give a wrong count or time without any error.
/// </summary>
public sealed class LookalikeTests
{
    private const string Failure = "sshd[1]: Failed password for root from 192.0.2.1 port 5 ssh2";

    private static readonly (string Attack, string Other)[] Carried =
    [
        (
            """{"timestamp":"2024-03-05T11:15:32+0100","flow_id":1,"event_type":"alert","src_ip":"192.0.2.1"}"""
                + "\n",
            """{"timestamp":"2024-03-05T11:15:32+0100","flow_id":1,"event_type":"dns"}"""
        ),
        ($"Mar  5 10:15:32 h {Failure}", "Mar  5 10:15:32 h CRON[2]: session opened"),
    ];

    [Theory]
    [InlineData("""{"@timestamp":"2024-03-05T10:15:32Z","@version":"1","message":TEXT}""")]
    [InlineData("""{"log":TEXT,"stream":"stdout","time":"2024-03-05T10:15:32Z"}""")]
    [InlineData("""{"date":1709633732,"source":"stdout","log":TEXT}""")]
    [InlineData(
        """{"events":[{"timestamp":1709633732000,"message":TEXT,"ingestionTime":1709633739000}]}"""
    )]
    public void A_record_in_a_shippers_wrapper_counts_by_its_own_format(string wrapper)
    {
        foreach (var (attack, other) in Carried)
        {
            string[] lines =
            [
                .. new[] { attack, other }.Select(text =>
                    wrapper.Replace("TEXT", JsonSerializer.Serialize(text))
                ),
            ];
            Outcome[] outcomes =
            [
                Logs.FromFile(string.Join('\n', lines)),
                Logs.FromMessages(lines),
            ];
            foreach (var outcome in outcomes)
            {
                Assert.Equal(new RecordCounts(1, 0, 1, 0, 0, 0), outcome.Counts);
                Assert.Equal(
                    ("2024-03-05T10:15:32Z", "192.0.2.1"),
                    (outcome.Times[0], outcome.Attacks[0].Source)
                );
            }
        }
    }

    [Theory]
    [InlineData("""{"time":"2024-03-05","message":"a phishing mail"}""", 1, 0)]
    [InlineData(
        """{"time":"2024-03-05","source":"192.0.2.1","message":"Mar  5 10:15:32 h sudo: bob"}""",
        1,
        0
    )]
    [InlineData(
        "TimeGenerated,SyslogMessage,ProcessName\n2024-03-05,Failed password for a from b,sshd\n2024-03-05,done,CRON\n",
        1,
        1
    )]
    [InlineData("""{"ts":1709633732.1,"id_orig_h":"192.0.2.1","proto":"tcp"}""", 0, 1)]
    [InlineData(
        "-- Logs begin at Tue 2024-03-05 10:00:00 UTC. --\nMar  5 10:15:32 h "
            + Failure
            + "\n-- Reboot --\n",
        1,
        0
    )]
    [InlineData("date,count\n2024-03-01,5\n2024-03-02,0\n2024-03-03,2\n", 7, 1)]
    [InlineData("CEF:0|V|P|1|7|x|5|rt=1709633732000 baseEventCount=12", 12, 0)]
    [InlineData(
        "_time,count,_span\n2024-03-01T00:00:00.000+0000,5,86400\n2024-03-02T00:00:00.000+0000,0,86400\n",
        5,
        1
    )]
    public void Only_what_is_an_attack_counts(string log, int attacks, int ignored) =>
        Assert.Equal(new RecordCounts(attacks, 0, ignored, 0, 0, 0), Logs.FromFile(log).Counts);

    [Fact]
    public void A_count_beside_other_columns_is_not_used_and_the_account_says_so()
    {
        var outcome = Logs.FromFile("date,source,count\n2024-03-01,a,5\n");

        Assert.Equal(1, outcome.Counts.Attacks);
        Assert.Contains(outcome.Files[0].Notes, note =>
            note.StartsWith("each record counts once", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_CEF_event_id_that_came_through_Elastic_makes_a_duplicate_only_of_a_resend()
    {
        const string Record =
            """{"@timestamp":"2024-03-01","event":{"kind":"alert","module":"cef","id":"100"}}""";

        Assert.Equal(
            new RecordCounts(2, 0, 0, 1, 0, 0),
            Logs.FromFile(Record + Record + Record.Replace("03-01", "03-02")).Counts
        );
    }

    [Theory]
    [InlineData("Mar  5 10:15:32 2001:db8::1 ", 2024)]
    [InlineData("Mar  5 10:15:32 2021 h ", 2021)]
    [InlineData("Mar  5 10:15:32 2021: h ", 2021)]
    public void A_host_is_not_taken_for_the_year(string header, int year) =>
        Assert.Equal(
            [$"{year}-03-05T10:15:32Z"],
            Logs.FromFile(header + Failure, new() { Year = 2024 }).Times
        );

    [Theory]
    [InlineData("source,time\na,1709633732\nb,170963373", 1)]
    [InlineData("1709633732123\n170963373212", 1)]
    [InlineData("source,date\na,25/03/2024\nb,26/03/20", 1)]
    [InlineData("source,date\na,25.03.2024\nb,26.03.20", 1)]
    [InlineData("source,date\na,12/31/19\nb,1/1/20", 0)]
    [InlineData("source,time\na,1709633732.1234\nb,1709633733.5", 0)]
    [InlineData("time,bytes\n1709633732,1709633732\n1709633733,170963373", 0)]
    public void A_last_time_that_lost_digits_is_rejected_and_not_put_years_back(
        string log,
        int rejected
    ) =>
        Assert.Equal(
            new RecordCounts(2 - rejected, 0, 0, 0, 0, rejected),
            Logs.FromFile(log).Counts
        );
}
