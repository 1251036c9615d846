namespace CyberInvest.Tests.Cli;

public sealed class AccountTests
{
    private const string Logins = """
        {"time":"2024-03-05T10:00:00Z","login":{"result":"ok"}}
        {"time":"2024-03-05T10:01:00Z","login":{"result":"ok"}}
        {"time":"2024-03-05T10:02:00Z","login":{"result":"failed"}}
        """;

    [Fact]
    public void Unknown_records_warn_with_a_condition_that_works()
    {
        var warned = Account(Logins);
        var narrowed = Account(Logins, "--where", "login.result=failed");

        Assert.Contains("login.result (ok 2, failed 1)", warned);
        Assert.Contains("--where 'login.result=failed'", warned);
        Assert.Contains("3 records: 1 attack,", narrowed);
        Assert.DoesNotContain("warning", narrowed);
    }

    [Fact]
    public void A_running_agent_warns_of_unknown_records_too()
    {
        using var folder = new TempFolder();
        var log = folder.Write("logins.json", Logins + "\n");

        var result = Tool.Run("run", "--policy", "standard", "--follow", log, "--stop-at-end");

        Assert.Contains("--where 'login.result=failed'", result.Succeeded().Error);
    }

    [Theory]
    [InlineData("""{"time":"2024-03-05T10:00:00Z","source":"a","signature":"b"}""")]
    [InlineData("date,title,status\n2024-03-05,Phishing,Closed\n")]
    public void Our_own_records_and_incident_lists_do_not_warn(string log) =>
        Assert.DoesNotContain("warning", Account(log));

    [Theory]
    [InlineData("2024-03-06,7,scan", false)]
    [InlineData("2024-03-05,7,worm", false)]
    [InlineData("2024-03-06,7,worm", true)]
    public void An_id_that_comes_with_another_time_and_content_warns(string row, bool warns)
    {
        var account = Account($"time,id,signature\n2024-03-05,7,scan\n{row}\n");

        Assert.Equal(warns, account.Contains("The id '7' came again"));
    }

    [Fact]
    public void Many_files_share_one_account_that_names_the_programs_passed_over()
    {
        using var folder = new TempFolder();
        var log = """
            2024-03-05T10:00:00Z h CRON[1]: session opened
            2024-03-05T10:00:01Z h sshd[2]: Failed password for a from 192.0.2.1 port 4 ssh2
            """;
        var paths = Enumerable.Range(1, 42).Select(day => folder.Write($"{day}.log", log));

        var account = Tool.Run(["events", "--summary", .. paths]).Succeeded().Error;

        Assert.StartsWith("42 files (", account);
        Assert.Contains("line 1 and 41 more", account);
        Assert.Contains("lines passed over, by program: CRON 42", account);
        Assert.InRange(account.Count('\n'), 1, 6);
    }

    private static string Account(string log, params string[] flags) =>
        Tool.Pipe(log, ["events", "-", "--summary", .. flags]).Succeeded().Error;
}
