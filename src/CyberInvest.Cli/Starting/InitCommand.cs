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
        command.SetAction(parsed =>
        {
            var place = parsed.GetRequiredValue(folder);
            if (string.IsNullOrWhiteSpace(place) || File.Exists(place))
            {
                throw new InvalidDataException(
                    $"'{place}' is not a folder. Name a folder, which need not exist yet."
                );
            }

            string In(string name) => place == "." ? name : Path.Combine(place, name);
            if (Path.Exists(In(Model)) && Path.Exists(In(Config)))
            {
                throw new InvalidDataException(
                    $"{In(Model)} and {In(Config)} already exist, and were left as they are. Name another folder."
                );
            }

            Directory.CreateDirectory(place);
            terminal.Out.WriteLine(
                SafeText.Lines(WriteNew(In(Model), PolicySource.StandardModelText))
            );
            terminal.Out.WriteLine(SafeText.Lines(WriteNew(In(Config), StarterConfig)));
            terminal.Out.WriteLine(
                $"""

                Put your own losses and costs in {Model}, and your source of records in {Config}. Then, in that folder:
                  cyberinvest fit LOG --base {Model} -o fitted.toml
                  cyberinvest solve fitted.toml -o model.policy
                  cyberinvest run --config {Config}
                """
            );
        });
        return command.WithExamples("init", "init /etc/cyberinvest");
    }

    private static string WriteNew(string path, string text)
    {
        if (Path.Exists(path))
        {
            return $"Kept {path}, which already exists.";
        }

        using var file = new StreamWriter(
            new FileStream(path, FileMode.CreateNew, FileAccess.Write)
        );
        file.Write(text);
        return $"Wrote {path}.";
    }
}
