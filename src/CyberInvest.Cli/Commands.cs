using System.CommandLine;
using CyberInvest.Cli.Demo;
using CyberInvest.Cli.Evaluating;
using CyberInvest.Cli.Fitting;
using CyberInvest.Cli.Forecasting;
using CyberInvest.Cli.Logs;
using CyberInvest.Cli.Planning;
using CyberInvest.Cli.Replaying;
using CyberInvest.Cli.Reporting;
using CyberInvest.Cli.Running;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Simulating;
using CyberInvest.Cli.Solving;
using CyberInvest.Cli.Starting;

namespace CyberInvest.Cli;

internal static class Commands
{
    /// <summary>Every command, in the order that a new user meets them.</summary>
    public static RootCommand Root(Terminal terminal)
    {
        var root = new RootCommand(
            "Tells a security team how fast to invest in defence, given the attacks it is seeing."
        )
        {
            DemoCommand.Create(terminal),
            InitCommand.Create(terminal),
            EventsCommand.Create(terminal),
            FitCommand.Create(terminal),
            ForecastCommand.Create(terminal),
            PlanCommand.Create(terminal),
            SolveCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            RunCommand.Create(terminal),
            EvaluateCommand.Create(terminal),
            SensitivityCommand.Create(terminal),
            ReportCommand.Create(terminal),
            QueryCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            PaperCommand.Create(terminal),
        };
        root.WithExamples(
            "demo",
            "fit auth.log --group 10m --annual-loss 400 -o model.toml",
            "solve model.toml -o model.policy",
            "replay auth.log --policy model.policy"
        );
        return root;
    }
}
