using CyberInvest.Agent;
using CyberInvest.Cli.Advising;
using CyberInvest.Cli.Shell;
using CyberInvest.Kafka;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Cli.Demo;

/// <summary>A year of the paper's standard model.</summary>
internal sealed class PaperDemo(long seed) : IDemo
{
    private readonly Policy _policy = HjbSolver.Solve(InvestmentModel.Standard);

    public ISolvedPolicy Policy => _policy;

    public string Introduction
    {
        get
        {
            var model = _policy.Model;
            var unit = model.Economics.Unit;
            var loss = Figures.Money(model.AnnualLoss, unit);
            var worth = Figures.Money(_policy.Value(0, model.Attacks.Initial, 0), unit);
            return $"Solved the standard model: an expected loss of {loss} a year, "
                + $"against which investing is worth {worth} net."
                + Environment.NewLine
                + CostWording.Budget(BestSchedule.Varying(model));
        }
    }

    public string NextStep => "cyberinvest fit LOG --annual-loss X -o model.toml";

    public DemoFeed OpenFeed(EmbeddedBroker broker, bool watched) =>
        new(broker, _policy.Model.Attacks, seed, watched);

    public IOutputSink Showing(IOutputSink log, DateTimeOffset start, bool asJson) => log;

    public void Conclude(Terminal terminal, AgentSummary summary, bool asJson) =>
        SummaryOutput.Write(terminal, summary, _policy, asJson);
}
