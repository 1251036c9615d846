using System.CommandLine;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Cli.Solving;

internal static class SolveCommand
{
    private enum Scheme
    {
        Auto,
        Paper,
    }

    public static Command Create(Terminal terminal)
    {
        var modelPath = PolicySource.ModelArgument();
        var output = Options.Output("The policy file to write.");
        var scheme = Options.Choice<Scheme>(
            "--scheme",
            "auto (default): a grid fitted to the model. paper: the paper's Algorithm 1, on its grid."
        );
        var json = Options.Json();
        var command = new Command("solve", "Turn a model file into a policy file.")
        {
            modelPath,
            output,
            scheme,
            json,
        };
        command.SetAction(parsed =>
        {
            var from = parsed.GetRequiredValue(modelPath);
            var to = parsed.GetRequiredValue(output);
            new OutputFile("-o", "a policy file", "model.policy", file =>
                file.Extension != ".toml"
            ).RefuseToDestroy(to, from);
            var model = PolicySource.LoadModel(from);
            var paper =
                parsed.GetValue(scheme) == Scheme.Paper
                    ? terminal.WithProgress("Solving", progress =>
                        PaperSolution.Of(model, progress)
                    )
                    : null;
            var policy = paper?.Policy
                ?? terminal.WithProgress("Solving", progress => HjbSolver.Solve(model, progress));
            PolicyFile.Save(policy, to);
            if (paper is null && !policy.Error.IsWithin(HjbSolver.Target))
            {
                terminal.Warn(
                    $"Rates may be off by {Figures.Percent(policy.Error.Rate)}, more than usual, mostly near the point "
                        + "where investing stops. A higher adjustment_cost smooths that."
                );
            }

            Report(terminal, policy, paper?.TypicalError, to, parsed.GetValue(json));
        });
        return command.WithExamples(
            "solve model.toml -o model.policy",
            "solve standard --scheme paper -o paper.policy"
        );
    }

    private static void Report(
        Terminal terminal,
        Policy policy,
        SolveError? typical,
        string path,
        bool asJson
    )
    {
        var (attacks, _, economics) = policy.Model;
        var value = policy.Value(0, attacks.Initial, economics.InitialLevel);
        var rate = policy.Rate(0, attacks.Initial, economics.InitialLevel);
        if (asJson)
        {
            JsonLines.WriteOne(terminal.Output, "policy", json =>
            {
                json.WriteString("path", path);
                json.WriteString("scheme", policy.Scheme);
                json.WriteString("unit", economics.Unit);
                json.WriteNumber("value", value);
                json.WriteNumber("rate", rate);
                json.WriteNumber("value_error", policy.Error.Value);
                json.WriteNumber("rate_error", policy.Error.Rate);
                if (typical is { } error)
                {
                    json.WriteNumber("typical_value_error", error.Value);
                    json.WriteNumber("typical_rate_error", error.Rate);
                }

                json.WriteNumber("annual_loss", policy.Model.AnnualLoss);
                json.WriteNumber("min_intensity", policy.Range.MinIntensity);
                json.WriteNumber("max_intensity", policy.Range.MaxIntensity);
                json.WriteNumber("max_level", policy.Range.MaxLevel);
            });
            return;
        }

        var horizon = Durations.Describe(Years.ToSpan(economics.HorizonYears));
        static string Describe(SolveError error) =>
            $"{Figures.Percent(error.Value)} in value, {Figures.Percent(error.Rate)} in rate";
        var errors = typical is { } usual
            ? $"{Describe(usual)} in an ordinary year; at worst over the grid, {Describe(policy.Error)}"
            : Describe(policy.Error);
        var advice =
            rate > 0
                ? $"Start by investing at {Figures.Money(rate, economics.Unit)}/yr."
                : "Investing does not pay at the start.";
        terminal.Out.WriteLine(
            $"""
            Wrote {SafeText.Line(path, 1000)}
            Expected loss with no further investment: {Figures.Money(
                policy.Model.AnnualLoss,
                economics.Unit
            )} a year.
            {advice} Expected net benefit over {horizon}: {Figures.Rounded(
                value,
                6
            )} {economics.Unit}.
            Estimated error: {errors}.
            Covers {PolicyWording.Range(policy)}.
            """
        );
    }
}
