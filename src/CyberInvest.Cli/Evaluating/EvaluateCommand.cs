using System.CommandLine;
using System.Globalization;
using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

internal static class EvaluateCommand
{
    private const int MostYears = 5_000_000;

    public static Command Create(Terminal terminal)
    {
        var policyPath = PolicySource.Argument();
        var years = Years("100,000, or fewer if that would take long");
        var json = Options.Json();
        var level = Options.Number(
            "--level",
            "The security level at the start. Default: the model's."
        );
        var intensity = Options.Number(
            "--intensity",
            "The attack rate at the start, per year. Default: the model's."
        );
        var loading = Loading();
        var losses = Losses();
        var curves = new Option<bool>("--curves")
        {
            Description =
                "Also show the loss-exceedance curve, and the gains from other starting states.",
        };
        var nearest = new Option<bool>("--nearest-node")
        {
            Description =
                "Simulate with the paper's Algorithm 2: the rate at the policy's nearest node.",
        };
        var seed = Options.Parsed(
            "--seed",
            "The simulation's seed. Default: 1.",
            "number",
            "a whole number, 0 or more",
            text =>
                ulong.TryParse(
                    text,
                    NumberStyles.None,
                    CultureInfo.InvariantCulture,
                    out var number
                )
                    ? number
                    : (ulong?)null
        );
        var threads = Whole(
            "--threads",
            "The threads to simulate on, which never changes the result. Default: all cores.",
            1,
            1024
        );
        var command = new Command(
            "evaluate",
            "Compare the policy with other strategies: benefit, losses and insurance premia."
        )
        {
            policyPath,
            level,
            intensity,
            loading,
            losses,
            curves,
            years,
            seed,
            threads,
            nearest,
            json,
        };
        command.SetAction(parsed =>
        {
            var policy = PolicySource.Load(parsed.GetRequiredValue(policyPath));
            var own = policy.Model.InitialPosition;
            var usual = new SimulationOptions();
            var start = new Position(
                parsed.GetValue(intensity) ?? own.Intensity,
                parsed.GetValue(level) ?? own.Level
            );
            var options = new SimulationOptions
            {
                Years = parsed.GetValue(years),
                Seed = parsed.GetValue(seed) ?? usual.Seed,
                Losses = parsed.GetValue(losses) ?? usual.Losses,
                Threads = parsed.GetValue(threads) ?? usual.Threads,
                NearestNode = parsed.GetValue(nearest),
            };
            var findings = terminal.WithProgress("Simulating", progress =>
                Findings.Of(
                    new(
                        policy,
                        start,
                        parsed.GetValue(loading) ?? Evaluation.UsualLoading,
                        options with
                        {
                            Progress = progress,
                        }
                    ),
                    parsed.GetValue(curves)
                )
            );
            Warn(terminal, findings.Evaluation);
            if (parsed.GetValue(json))
            {
                JsonLines.WriteOne(terminal.Output, "evaluation", fields =>
                    EvaluationJson.Write(fields, findings)
                );
            }
            else
            {
                new EvaluationText(terminal, findings).Write();
            }
        });
        return command.WithExamples(
            "evaluate standard",
            "evaluate model.policy --level 10 --loading 0.2 --losses gamma --json"
        );
    }

    public static Option<double?> Loading() =>
        Options.Number(
            "--loading",
            "The premium is the expected loss plus this many standard deviations. Default: 0.3.",
            max: 100
        );

    public static Option<LossFamily?> Losses() =>
        Options.Choice<LossFamily>(
            "--losses",
            "The distribution of one loss, for the tail figures. Default: lognormal."
        );

    public static Option<int?> Years(string usual) =>
        Whole(
            "--years",
            $"The horizons to simulate. Default: {usual}.",
            SimulationOptions.FewestYears,
            MostYears
        );

    private static Option<int?> Whole(string name, string description, int min, int max) =>
        Options.Parsed(name, description, "count", $"a whole number from {min} to {max}", text =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            && count >= min
            && count <= max
                ? count
                : (int?)null
        );

    private static void Warn(Terminal terminal, Evaluation evaluation)
    {
        var policy = evaluation.Comparison.Policy;
        var simulation = evaluation.Simulation;
        if (EvaluationWording.NarrowLosses(evaluation) is var (headline, detail))
        {
            // A note, as in the report: the plan itself still holds.
            terminal.Error.WriteLine(
                SafeText.Lines($"note: {EvaluationWording.NarrowLossesCode}: {headline} {detail}")
            );
        }

        if (simulation.IsOftenOutOfRange)
        {
            terminal.Warn(
                $"{Figures.Percent(simulation.OutOfRange)} of the simulated horizons went out of range, where the policy's edge value is "
                    + $"used, so its simulated figures may be off. It covers {PolicyWording.Range(policy)}. "
                    + "Set `initial` and `initial_level` in the model file to this state, and solve it again."
            );
        }

        if (simulation.Options.NearestNode && policy.Scheme != PaperSolution.SchemeName)
        {
            terminal.Warn(
                "This policy's nodes are far apart, as they are meant to be interpolated, so --nearest-node follows it poorly. "
                    + "For the paper's method, solve with --scheme paper."
            );
        }
    }
}
