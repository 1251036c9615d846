using System.CommandLine;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Starting;

internal static class InitCommand
{
    private const string Model = "model.toml";
    private const string Config = "cyberinvest.toml";

    public static string StarterConfig => EmbeddedFiles.Text(Config);

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("FOLDER")
        {
            Description = "Where to write them.",
            DefaultValueFactory = _ => ".",
        };
        var command = new Command(
            "init",
            $"Write a starter {Model} and {Config}. No file is ever overwritten."
        )
        {
            folder,
        };
        var options = new StarterOptions();
        options.AddTo(command);
        command.SetAction(parsed =>
            Run(terminal, parsed.GetRequiredValue(folder), options.Bind(parsed))
        );
        return command.WithExamples(
            "init",
            "init /etc/cyberinvest",
            "init --revenue 80M --sector retail",
            "init --from risks.xlsx"
        );
    }

    private static void Run(Terminal terminal, string folder, StarterModel? portfolio)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InvalidDataException(
                $"'{folder}' is not a folder. Name a folder, which need not exist yet."
            );
        }

        if (portfolio is null)
        {
            WritePaperModel(terminal, folder);
        }
        else
        {
            WritePortfolio(terminal, folder, portfolio);
        }
    }

    private static void WritePortfolio(Terminal terminal, string folder, StarterModel starter)
    {
        // Keeping an older model would leave the user planning with figures they did not ask for.
        var modelPath = PathIn(folder, Model);
        if (Path.Exists(modelPath))
        {
            throw new InvalidDataException(
                $"{modelPath} already exists, and was left as it is. Move it, or name "
                    + "another folder."
            );
        }

        var portfolio = PortfolioFile.Parse(starter.Text, "the starter portfolio");
        Directory.CreateDirectory(folder);
        WriteIfAbsent(terminal, modelPath, WithRulesVersion(starter.Text, portfolio.Counting));
        WriteIfAbsent(terminal, PathIn(folder, Config), StarterConfig);
        terminal.Out.WriteLine();
        terminal.Out.WriteLine(
            $"The portfolio has {Figures.Count(portfolio.Threats.Length, "threat")}, "
                + $"{Figures.Count(portfolio.Controls.Length, "control")} and "
                + $"{Figures.Count(portfolio.Guesses.Length, "guess", "guesses")}."
        );
        foreach (var note in starter.Notes)
        {
            terminal.Out.WriteLine($"- {SafeText.Line(note, SafeText.WholeLineLimit)}");
        }

        terminal.Out.WriteLine();
        terminal.Out.WriteLine(NextSteps(portfolio));
    }

    private static string NextSteps(Portfolio portfolio)
    {
        if (portfolio.Controls.IsEmpty)
        {
            return $"""
                Add the controls that you could buy to {Model}. Then, in that folder:
                  cyberinvest plan {Model}
                """;
        }

        return $"""
            Replace the guesses in {Model} with your own figures as you learn them. In that folder:
              cyberinvest fit LOG --base {Model} -o fitted.toml
              cyberinvest plan fitted.toml LOG
              cyberinvest sensitivity fitted.toml
            """;
    }

    private static void WritePaperModel(Terminal terminal, string folder)
    {
        var modelPath = PathIn(folder, Model);
        var configPath = PathIn(folder, Config);
        if (Path.Exists(modelPath) && Path.Exists(configPath))
        {
            throw new InvalidDataException(
                $"{modelPath} and {configPath} already exist, and were left as they are. "
                    + "Name another folder."
            );
        }

        Directory.CreateDirectory(folder);
        var text = WithRulesVersion(PolicySource.StandardModelText, new CountingRules());
        WriteIfAbsent(terminal, modelPath, text);
        WriteIfAbsent(terminal, configPath, StarterConfig);
        terminal.Out.WriteLine(
            $"""

            Put your own losses and costs in {Model}, and your source of records in {Config}. Then, in that folder:
              cyberinvest fit LOG --base {Model} -o fitted.toml
              cyberinvest solve fitted.toml -o model.policy
              cyberinvest run --config {Config}
            """
        );
    }

    private static string WithRulesVersion(string text, CountingRules rules) =>
        EventsEditor.Replace(text, rules with { Version = CountingRules.CurrentVersion }, Model);

    private static string PathIn(string folder, string name) =>
        folder == "." ? name : Path.Combine(folder, name);

    private static void WriteIfAbsent(Terminal terminal, string path, string text)
    {
        if (Path.Exists(path))
        {
            terminal.Out.WriteLine(SafeText.Lines($"Kept {path}, which already exists."));
            return;
        }

        using (
            var file = new StreamWriter(new FileStream(path, FileMode.CreateNew, FileAccess.Write))
        )
        {
            file.Write(text);
        }

        terminal.Out.WriteLine(SafeText.Lines($"Wrote {path}."));
    }
}
