using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using CyberInvest.Cli.Shell;
using CyberInvest.Text;

namespace CyberInvest.Cli.Configuration;

/// <summary>
/// --config. A command that has it takes every other option from a file and the environment too.
/// Settings become flags and the line is parsed again, so they are checked exactly as flags are,
/// and a new flag needs no code here.
/// </summary>
internal sealed class ConfigOption : Option<string?>
{
    private const string Variable = SettingReader.Prefix + "CONFIG";

    private readonly Terminal _terminal;
    private List<Setting> _flags = [];
    private List<Setting> _settings = [];

    public ConfigOption(Terminal terminal)
        : base("--config")
    {
        _terminal = terminal;
        HelpName = "file";
        Description =
            $"A TOML file whose keys are these flags' names. CYBERINVEST_* variables override it, and flags both.";
    }

    public Option<bool> Check { get; } =
        new("--check")
        {
            Description = "Check the settings and the policy, list the settings, and exit.",
        };

    /// <summary>The flags to add for what the command line leaves unsaid.</summary>
    public string[] Arguments(ParseResult parsed)
    {
        List<Option> options =
        [
            .. parsed.CommandResult.Command.Options.Where(option =>
                option != this && option != Check
            ),
        ];
        var reader = new SettingReader(options, _terminal);
        var path = parsed.GetResult(this)?.Tokens is [.., var given]
            ? given.Value
            : _terminal.Environment.GetValueOrDefault(Variable);
        if (path is not null && string.IsNullOrWhiteSpace(path))
        {
            throw new InvalidDataException(
                $"{Name} or {Variable} is empty. Name a file, or leave it out."
            );
        }

        _flags =
        [
            .. options
                .Select(parsed.GetResult)
                .OfType<OptionResult>()
                .Where(result => !result.Implicit)
                .SelectMany(FromFlag),
        ];
        var environment = Once(reader.FromEnvironment());
        var file = Once(path is null ? [] : reader.FromFile(path));
        List<Setting> settings =
        [
            .. environment.Concat(file).ExceptBy(_flags.Select(Subject), Subject),
        ];
        string[] arguments = [.. settings.SelectMany(setting => setting.Arguments)];
        _settings = settings;
        return arguments;

        // A secret and its file are one thing to override.
        string Subject(Setting setting) =>
            options.Find(option => (option as SecretOption)?.FromFile == setting.Option)?.Name
            ?? setting.Name;

        List<Setting> Once(IEnumerable<Setting> source) =>
            [
                .. source
                    .GroupBy(Subject)
                    .Select(same =>
                        same.ToList() is [var first, var second, ..]
                            ? throw SettingReader.Mistake(
                                second.Origin,
                                $"{same.Key.TrimStart('-')} is already set in {first.Origin}. Keep one."
                            )
                            : same.First()
                    ),
            ];
    }

    /// <summary>
    /// Errors speak of flags and paths. This adds where those that they mention were set.
    /// </summary>
    public string WithOrigins(string message) =>
        message
        + string.Concat(
            _settings
                .Where(setting =>
                    Regex.IsMatch(
                        message,
                        $@"(?<![\w.-]){Regex.Escape(setting.Name)}(?![\w-]|\.\w)"
                    )
                    || (
                        SettingReader.IsPath(setting.Option)
                        && setting.Values.Where(Path.IsPathRooted).Any(message.Contains)
                    )
                )
                .Select(setting => $"\n{setting.Name.TrimStart('-')} is set in {setting.Origin}.")
        );

    /// <summary>
    /// The settings in force, and where each comes from. Any Kafka setting may be a secret, so none
    /// of their values is shown.
    /// </summary>
    public void List(TextWriter output)
    {
        foreach (
            var setting in _flags
                .Concat(_settings)
                .OrderBy(setting => setting.Name, StringComparer.Ordinal)
        )
        {
            var (name, hidden) =
                setting.Name == setting.Option.Name
                    ? (setting.Name[2..], setting.Option is SecretOption)
                    : ($"kafka.{setting.Name}", true);
            output.WriteLine(
                SafeText.Line(
                    $"{name} = {(hidden ? "(not shown)" : string.Join(", ", setting.Values))}  # {setting.Origin}",
                    2000
                )
            );
        }
    }

    private static IEnumerable<Setting> FromFlag(OptionResult result)
    {
        const string Origin = "the command line";
        string[] values = [.. result.Tokens.Select(token => token.Value).DefaultIfEmpty("true")];
        return result.Option.Name == $"--{SettingReader.Kafka}"
            ? values.Select(pair => new Setting(
                result.Option,
                pair.Split('=')[0].Trim(),
                Origin,
                () => [pair]
            ))
            : [new(result.Option, result.Option.Name, Origin, () => values)];
    }
}
