using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Tests.Agent.Running;

public sealed class PolicyReloadTests : IDisposable
{
    private static readonly string[] Records = Scenario.Records(entities: 1)[..20];

    private readonly TempFolder _folder = new();

    public PolicyReloadTests()
    {
        File.Copy(Paths.StandardPolicy, PolicyPath);
        File.WriteAllLines(_folder["log"], Records);
    }

    private string PolicyPath => _folder["policy"];

    private string[] Follow =>
        Scenario.Run([
            "--follow",
            _folder["log"],
            "--state",
            _folder["state"],
            "--policy",
            PolicyPath,
            .. Scenario.NoTicks,
        ]);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_new_policy_changes_the_rate_and_keeps_the_level(bool acrossRestart)
    {
        using var first = BackgroundTool.InMemory(Follow);
        first.AwaitAttacks(Records.Length);
        var before = (acrossRestart ? first.Stop() : first.SoFar).All("recommendation")[^1];

        Install(model => model with { Economics = model.Economics with { MeanLoss = 40 } });
        using var second = acrossRestart ? BackgroundTool.InMemory(Follow) : null;
        var agent = second ?? first;
        agent.AwaitLog(acrossRestart ? "The policy has changed" : "Now using the new policy");
        File.AppendAllLines(_folder["log"], Records[^1..]);
        agent.AwaitAttacks(acrossRestart ? 1 : Records.Length + 1);

        var after = agent.Stop().All("recommendation")[^1];
        Assert.Equal(before.Number("level"), after.Number("level"));
        Near.Relative(before.Number("intensity") + 9, after.Number("intensity"), 1e-12);
        Assert.True(after.Number("rate") > 2 * before.Number("rate"));
    }

    [Fact]
    public void A_bad_policy_and_one_in_another_unit_leave_the_old_in_force()
    {
        using var agent = BackgroundTool.InMemory(Follow);
        agent.AwaitAttacks(Records.Length);

        AtomicFile.Write(PolicyPath, File.ReadAllBytes(PolicyPath).AsSpan(0, 1000));
        agent.AwaitLog("cut short");
        Install(model => model with { Economics = model.Economics with { Unit = "EUR" } });
        agent.AwaitLog("counts money in EUR");
        File.AppendAllLines(_folder["log"], Records[^1..]);
        agent.AwaitAttacks(Records.Length + 1);

        Scenario.AssertSameSummary(Scenario.Replay([.. Records, Records[^1]]), agent.Stop());
    }

    private void Install(Func<InvestmentModel, InvestmentModel> change) =>
        PolicyFile.Save(HjbSolver.Solve(change(InvestmentModel.Standard)), PolicyPath);
}
