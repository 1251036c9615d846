using System.CommandLine;
using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

internal sealed class EvaluateCommand(Terminal terminal)
{
    private readonly Argument<string> _policy = PolicySource.Argument();

    private readonly Option<double?> _level = Options.Number(
        "--level",
        "The security level at the start. Default: the model's."
    );

    private readonly Option<double?> _intensity = Options.Number(
        "--intensity",
        "The attack rate at the start, per year. Default: the model's."
    );

    private readonly Option<bool> _curves = new("--curves")
    {
        Description =
            "Also show the loss-exceedance curve, and the gains from other starting states.",
    };

    private readonly Option<bool> _nearestNode = new("--nearest-node")
    {
        Description =
            "Simulate with the paper's Algorithm 2: the rate at the policy's nearest node.",
    };

    private readonly Option<int?> _years = EvaluationFlags.Years(
        "100,000, or fewer if that would take long"
    );

    private readonly Option<double?> _loading = EvaluationFlags.Loading();
    private readonly Option<LossFamily?> _losses = EvaluationFlags.Losses();
    private readonly Option<ulong?> _seed = EvaluationFlags.Seed();
    private readonly Option<int?> _threads = EvaluationFlags.Threads();
    private readonly Option<bool> _json = Options.Json();

    public static Command Create(Terminal terminal) => new EvaluateCommand(terminal).Define();

    private Command Define()
    {
        var command = new Command(
            "evaluate",
            "Compare the policy with other strategies: benefit, losses and insurance premia."
        )
        {
            _policy,
            _level,
            _intensity,
            _loading,
            _losses,
            _curves,
            _years,
            _seed,
            _threads,
            _nearestNode,
            _json,
        };
        command.SetAction(Run);
        return command.WithExamples(
            "evaluate standard",
            "evaluate model.policy --level 10 --loading 0.2 --losses gamma --json"
        );
    }

    private void Run(ParseResult parsed)
    {
        var policy = PolicySource.Load(parsed.GetRequiredValue(_policy));
        var details = terminal.WithProgress("Simulating", progress =>
            Evaluate(parsed, policy, progress)
        );

        Warn(details.Evaluation);
        if (parsed.GetValue(_json))
        {
            JsonLines.WriteOne(terminal.Output, "evaluation", json =>
                EvaluationJson.Write(json, details)
            );
        }
        else
        {
            new EvaluationText(terminal, details).Write();
        }
    }

    private EvaluationDetails Evaluate(ParseResult parsed, Policy policy, Action<double>? progress)
    {
        var intensity = parsed.GetValue(_intensity) ?? policy.Model.Attacks.Initial;
        var level = parsed.GetValue(_level) ?? policy.Model.Economics.InitialLevel;
        var loading = parsed.GetValue(_loading) ?? Evaluation.UsualLoading;

        var defaults = new SimulationOptions();
        var options = new SimulationOptions
        {
            Years = parsed.GetValue(_years),
            Seed = parsed.GetValue(_seed) ?? defaults.Seed,
            Losses = parsed.GetValue(_losses) ?? defaults.Losses,
            Threads = parsed.GetValue(_threads) ?? defaults.Threads,
            NearestNode = parsed.GetValue(_nearestNode),
            Progress = progress,
        };

        var start = new Position(intensity, level);
        var evaluation = new Evaluation(policy, start, loading, options);
        return EvaluationDetails.Of(evaluation, parsed.GetValue(_curves));
    }

    private void Warn(Evaluation evaluation)
    {
        var policy = evaluation.Comparison.Policy;
        var simulation = evaluation.Simulation;
        if (EvaluationWording.NarrowLosses(evaluation) is { } note)
        {
            terminal.Error.WriteLine(SafeText.Lines($"note: {note.Code}: {note.Message}"));
        }

        if (simulation.IsOftenOutOfRange)
        {
            terminal.Warn(
                $"{Figures.Percent(simulation.OutOfRange)} of the simulated horizons "
                    + "went out of range, where the policy's edge value is used, "
                    + "so its simulated figures may be off. "
                    + $"It covers {PolicyWording.Range(policy)}. "
                    + "Set `initial` and `initial_level` in the model file to this state, "
                    + "and solve it again."
            );
        }

        if (SimulationChecks.ReadsCoarseNodes(simulation, policy))
        {
            terminal.Warn(
                "This policy's nodes are far apart, as they are meant to be interpolated, "
                    + "so --nearest-node follows it poorly. "
                    + "For the paper's method, solve with --scheme paper."
            );
        }
    }
}
