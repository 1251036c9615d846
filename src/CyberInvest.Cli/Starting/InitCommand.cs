using System.CommandLine;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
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
        command.SetAction(parsed => Run(terminal, parsed.GetRequiredValue(folder)));
        return command.WithExamples("init", "init /etc/cyberinvest");
    }

    private static void Run(Terminal terminal, string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InvalidDataException(
                $"'{folder}' is not a folder. Name a folder, which need not exist yet."
            );
        }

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
        WriteIfAbsent(terminal, modelPath, PolicySource.StandardModelText);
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
