using CyberInvest.Agent;
using CyberInvest.Cli.Shell;
using CyberInvest.Kafka;
using CyberInvest.Solver;

namespace CyberInvest.Cli.Demo;

/// <summary>What one demo solves, sends and says. The command runs them all alike.</summary>
internal interface IDemo
{
    ISolvedPolicy Policy { get; }

    string Introduction { get; }

    /// <summary>The commands to try afterwards.</summary>
    string NextStep { get; }

    DemoFeed OpenFeed(EmbeddedBroker broker, bool watched);

    /// <summary>The sink that the agent writes to, in front of its log.</summary>
    IOutputSink Showing(IOutputSink log, DateTimeOffset start, bool asJson);

    void Conclude(Terminal terminal, AgentSummary summary, bool asJson);
}
