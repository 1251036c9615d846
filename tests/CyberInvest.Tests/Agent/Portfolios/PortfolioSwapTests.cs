using static CyberInvest.Tests.Agent.Portfolios.PortfolioScenario;

namespace CyberInvest.Tests.Agent.Portfolios;

public sealed class PortfolioSwapTests : IDisposable
{
    private const string Backups = """
        [controls.backups]
        stops = { fraud = 0.5 }
        half_cost = 10
        depreciation = 0.5
        initial_level = 3


        """;

    private static readonly string[] Log = Records("default")[..20];

    private readonly PortfolioScenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Levels_follow_their_names_and_a_new_control_starts_at_its_initial_level(
        bool acrossRestart
    )
    {
        using var first = Follow();
        var before = (acrossRestart ? first.Stop() : first.SoFar).All("recommendation")[^1];

        _scenario.Install(text => WithBackupsFirst(text).Replace("= 1.5 ", "= 6 "));
        using var second = acrossRestart
            ? BackgroundTool.InMemory(_scenario.Follow(Running.Scenario.NoTicks))
            : null;
        var agent = second ?? first;
        agent.AwaitLog(acrossRestart ? "The policy has changed" : "Now using the new policy");
        var time = before.GetProperty("time").GetDateTimeOffset();
        File.AppendAllLines(_scenario.LogPath, [Attack(time, "login")]);
        agent.AwaitAttacks(acrossRestart ? 1 : Log.Length + 1);

        var after = agent.Stop().All("recommendation")[^1];
        foreach (var name in (string[])["mail_filter", "mfa"])
        {
            Assert.Equal(before.Control(name).Number("level"), after.Control(name).Number("level"));
            Assert.Equal(before.Control(name).Number("spend"), after.Control(name).Number("spend"));
        }

        Assert.Equal(3, after.Control("backups").Number("level"));
        Assert.Equal(before.IntensityOf("phishing"), after.IntensityOf("phishing"));
        Assert.True(
            after.Control("mail_filter").Number("rate")
                > 2 * before.Control("mail_filter").Number("rate")
        );
    }

    [Fact]
    public void A_running_agent_refuses_what_it_cannot_carry_on_and_keeps_its_policy()
    {
        using var agent = Follow("--spend", "reported");

        File.Copy(Paths.StandardPolicy, _scenario.PolicyPath, overwrite: true);
        agent.AwaitLog("it is for the paper's model, but the levels so far belong to a portfolio");
        _scenario.Install(text => text.Replace("controls.mfa", "controls.keys"));
        agent.AwaitLog("levels would be lost: mfa.");
        _scenario.Install(text => text.Replace("~login", "~ssh"));
        agent.AwaitLog("their where rules differ");
        _scenario.Install(WithBackupsFirst);
        agent.AwaitLog("it has new controls");

        var stopped = agent.Stop();
        _scenario.Install(text => text);
        Assert.Equal(_scenario.Replay(Log, "--spend", "reported").Entities(), stopped.Entities());
    }

    [Fact]
    public void A_restart_forgets_a_level_only_when_told_to()
    {
        var before = _scenario.RunOn(Log).OnlyEntity();
        _scenario.Install(text => text.Replace("controls.mfa", "controls.keys"));

        Assert.Contains("controls that the policy lacks: mfa.", _scenario.RunOn([]).Refusal());

        var accepted = _scenario.RunOn([], "--accept-changes");
        Assert.Contains("are forgotten", accepted.Error);
        Assert.Equal(5, accepted.OnlyEntity().Control("keys").Number("level"));
        Assert.Equal(
            before.Control("mail_filter").Number("level"),
            accepted.OnlyEntity().Control("mail_filter").Number("level")
        );
    }

    [Fact]
    public void Other_threats_are_other_counting_rules_and_the_old_ones_are_matched_by_name()
    {
        const string Scans = """
            [threats.scans]
            where = ["signature~scan"]
            incidents_per_year = 0.1
            loss = { median = 50, p95 = 400 }
            attacks = { baseline = 90 }


            """;
        var before = _scenario.RunOn(Log).OnlyEntity();
        _scenario.Install(text => text.Replace("[threats.phishing]", Scans + "[threats.phishing]"));

        Assert.Contains(
            "the list of threats was phishing (signature~phish), ",
            _scenario.RunOn([]).Refusal()
        );

        var after = _scenario.RunOn([], "--accept-changes").OnlyEntity();
        Near.Relative(before.IntensityOf("phishing"), after.IntensityOf("phishing"), 1e-12);
        Near.Relative(before.IntensityOf("logins"), after.IntensityOf("logins"), 1e-12);
        Assert.Equal(90, after.IntensityOf("scans"));
    }

    [Fact]
    public void The_state_of_the_papers_model_is_not_taken_for_a_portfolios()
    {
        File.Copy(Paths.StandardPolicy, _scenario.PolicyPath, overwrite: true);
        _scenario.RunOn(Log).Succeeded();
        _scenario.Install(text => text);

        var refusal = _scenario.RunOn([], "--accept-changes").Refusal();

        Assert.Contains("is for a portfolio, but the levels so far belong to the paper's", refusal);
    }

    private static string WithBackupsFirst(string text) =>
        text.Replace("[controls.mail_filter]", Backups + "[controls.mail_filter]");

    private BackgroundTool Follow(params string[] flags)
    {
        File.WriteAllLines(_scenario.LogPath, Log);
        var agent = BackgroundTool.InMemory(
            _scenario.Follow([.. Running.Scenario.NoTicks, .. flags])
        );
        agent.AwaitAttacks(Log.Length);
        return agent;
    }
}
