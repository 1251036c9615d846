using System.CommandLine;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Solving;

internal static class QueryCommand
{
    public static Command Create(Terminal terminal)
    {
        var policyPath = PolicySource.Argument();
        var timeOption = Options.Number("--time", "Years since the horizon began. Default: 0.");
        var intensityOption = Options.Number(
            "--intensity",
            "The attack rate, per year. Default: the model's initial rate."
        );
        var levelOption = Options.Number(
            "--level",
            "The security level. Default: the model's initial level."
        );
        var json = Options.Json();
        var command = new Command("query", "Show the policy at one state.")
        {
            policyPath,
            timeOption,
            intensityOption,
            levelOption,
            json,
        };
        command.SetAction(parsed =>
        {
            var policy = PolicySource.Load(parsed.GetRequiredValue(policyPath));
            var (attacks, breach, economics) = policy.Model;
            var time = parsed.GetValue(timeOption) ?? 0;
            var intensity = parsed.GetValue(intensityOption) ?? attacks.Initial;
            var level = parsed.GetValue(levelOption) ?? economics.InitialLevel;
            if (time > economics.HorizonYears)
            {
                throw new InvalidDataException(
                    $"--time {time} is past the horizon. It must be from 0 to {economics.HorizonYears} (years)."
                );
            }

            var value = policy.Value(time, intensity, level);
            var rate = policy.Rate(time, intensity, level);
            var covered = policy.Covers(intensity, level);
            if (!covered)
            {
                terminal.Warn(PolicyWording.OutOfRange(policy, intensity, level));
            }

            if (!parsed.GetValue(json))
            {
                terminal.Out.WriteLine(
                    $"rate {Figures.Rounded(rate, 5)} {economics.Unit}/yr; value {Figures.Rounded(value, 6)} {economics.Unit} "
                        + $"(expected net benefit to the horizon); breach chance {Figures.Percent(breach.Probability(level))}"
                );
                return;
            }

            JsonLines.WriteOne(terminal.Output, "query", fields =>
            {
                fields.WriteNumber("time", time);
                fields.WriteNumber("intensity", intensity);
                fields.WriteNumber("level", level);
                fields.WriteNumber("value", value);
                fields.WriteNumber("rate", rate);
                fields.WriteNumber("breach_probability", breach.Probability(level));
                fields.WriteBoolean("out_of_range", !covered);
            });
        });
        return command.WithExamples("query standard --time 0.5 --intensity 72 --level 10");
    }
}
