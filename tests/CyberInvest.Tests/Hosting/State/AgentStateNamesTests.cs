using System.Text.Json;
using CyberInvest.Agent;
using CyberInvest.Cli.Solving;
using CyberInvest.Hosting;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Hosting;

public sealed class AgentStateNamesTests
{
    private readonly AgentStatus _starting = new("topic", PolicySource.Standard(), Scenario.Start);

    [Fact]
    public void An_agent_without_a_heartbeat_is_stalled_unless_it_is_restoring()
    {
        var later = Scenario.Start.AddMinutes(2);
        var live = _starting with { State = FeedState.Live };

        Assert.Equal("starting", AgentStateNames.Of(_starting, later));
        Assert.Equal("stalled", AgentStateNames.Of(live, later));
    }

    [Fact]
    public void Every_state_has_a_name_and_a_metric()
    {
        foreach (var state in Enum.GetValues<FeedState>())
        {
            var name = AgentStateNames.Of(_starting with { State = state }, Scenario.Start);

            Assert.Equal(JsonNamingPolicy.SnakeCaseLower.ConvertName($"{state}"), name);
            Assert.Contains(name, AgentStateNames.All);
        }
    }
}
