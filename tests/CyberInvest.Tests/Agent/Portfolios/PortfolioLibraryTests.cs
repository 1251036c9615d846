using System.Reactive.Linq;
using CyberInvest.Agent;
using CyberInvest.Events;
using CyberInvest.Kafka;
using CyberInvest.Tests.Kafka;

namespace CyberInvest.Tests.Agent.Portfolios;

public sealed class PortfolioLibraryTests : IDisposable
{
    private static readonly string[] Log = PortfolioScenario.Records("default");

    private readonly PortfolioScenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [Fact]
    public void Solving_reading_and_deciding_give_what_a_replay_gives()
    {
        SolvedPortfolio.Solve(PortfolioScenario.ModelPath).Save(_scenario.Folder["saved"]);
        var portfolio = SolvedPortfolio.Load(_scenario.Folder["saved"]);
        File.WriteAllLines(_scenario.LogPath, Log);

        var attacks = portfolio.ReadAttacks(_scenario.LogPath, DateTimeOffset.UtcNow);
        var last = attacks.ToObservable().Decide(portfolio).Recommendations().Wait();

        AssertSameAsReplay(last);
        Assert.Equal(["phishing", "logins", "fraud"], portfolio.Threats);
        Assert.Equal(["mail_filter", "mfa"], portfolio.Controls);
        Assert.Equal(1, portfolio.Guesses);
    }

    [Fact]
    public void An_attack_of_no_threat_is_set_aside()
    {
        var attack = new Attack(PortfolioScenario.Start) { Threat = "meteors" };
        List<Attack> setAside = [];

        var outputs = Observable
            .Return(attack)
            .Decide(SolvedPortfolio.Load(_scenario.PolicyPath), setAside: (unknown, _) =>
                setAside.Add(unknown)
            );

        Assert.Equal(0, outputs.Count().Wait());
        Assert.Equal([attack], setAside);
    }

    [Fact]
    public void A_policy_of_the_papers_model_is_refused_with_the_way_to_read_it()
    {
        var refusal = Assert.Throws<InvalidDataException>(() =>
            SolvedPortfolio.Load(Paths.StandardPolicy)
        );

        Assert.Contains("PolicyFile.Load", refusal.Message);
    }

    [Fact]
    public void A_Kafka_agent_gives_each_record_to_its_threat()
    {
        using var topic = TestTopic.OnEmbeddedBroker();
        using var stop = new CancellationTokenSource(Wait.Limit);
        topic.Send(Log);
        var portfolio = SolvedPortfolio.Load(_scenario.PolicyPath);
        var agent = new KafkaAgent(
            topic.Cluster.Brokers,
            topic.Name,
            portfolio,
            TimeProvider.System
        );

        List<Recommendation> advice = [];
        agent.Run(Collect, warn: _ => { }, stop.Token);

        AssertSameAsReplay(advice[^1]);

        void Collect(AgentOutput output)
        {
            if (output.Recommendation is { Cause: Cause.Attack } recommendation)
            {
                advice.Add(recommendation);
            }

            if (advice.Count == Log.Length)
            {
                stop.Cancel();
            }
        }
    }

    private void AssertSameAsReplay(Recommendation last)
    {
        var expected = _scenario.Replay(Log).All("recommendation")[^1];
        Assert.Equal(expected.Number("cost_rate"), last.CostRate);
        Assert.Equal(2, last.Controls.Count);
        Assert.All(last.Controls, control =>
            Assert.Equal(expected.Control(control.Name).Number("rate"), control.Rate)
        );
        Assert.Equal(3, last.Threats.Count);
        Assert.All(last.Threats, threat =>
            Assert.Equal(expected.IntensityOf(threat.Name), threat.Intensity)
        );
    }
}
