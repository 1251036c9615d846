using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
using CyberInvest.Model;

namespace CyberInvest.Cli.Configuration;

/// <summary>
/// Matches the keys of a file, and environment variables, with a command's options. Its errors
/// never quote a value.
/// </summary>
internal sealed partial class SettingReader(IReadOnlyList<Option> options, Terminal terminal)
{
    public const string Prefix = "CYBERINVEST_";
    public const string Kafka = "kafka";

    public IEnumerable<Setting> FromFile(string path)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        foreach (
            var (table, key, value, line) in TomlSettings.Parse(TomlSettings.ReadText(path), path)
        )
        {
            var origin = $"{path}, line {line}";
            var option = Find(key);
            yield return (table, option) switch
            {
                ("", { Name: not $"--{Kafka}" }) => OfOption(
                    option,
                    origin,
                    folder,
                    Texts(option, value, key, origin)
                ),
                (Kafka, null) => OfKafka(key, origin, folder, Text(value, key, origin)),
                ("", null) => throw Mistake(
                    origin,
                    Nearest(key) is { } near
                        ? $"unknown key '{key}'. Did you mean {near}?"
                        : $"unknown key '{key}'. The keys are the flags that `cyberinvest run --help` lists, without the leading dashes."
                ),
                ("", _) => throw Mistake(
                    origin,
                    "Kafka settings go in a table: a line [kafka], then lines such as security.protocol = \"ssl\"."
                ),
                (_, not null) => throw Mistake(
                    origin,
                    $"{key} belongs to no table. Move it above [{table}]."
                ),
                _ => throw Mistake(
                    origin,
                    $"unknown table '{table}'. The only table is [kafka], which holds librdkafka's dotted names."
                ),
            };
        }
    }

    public IEnumerable<Setting> FromEnvironment()
    {
        foreach (
            var (variable, value) in terminal
                .Environment.Where(pair => IsSetting().IsMatch(pair.Key))
                .OrderBy(pair => pair.Key)
        )
        {
            var key = variable[Prefix.Length..].ToLowerInvariant();
            if (key.StartsWith($"{Kafka}_", StringComparison.Ordinal))
            {
                var dotted = key[(Kafka.Length + 1)..]
                    .Replace('_', '.')
                    .Replace("..", "_", StringComparison.Ordinal);
                yield return OfKafka(dotted, variable, null, value);
            }
            else if (Find(key) is { Name: not $"--{Kafka}" } option)
            {
                yield return OfOption(
                    option,
                    variable,
                    null,
                    IsList(option)
                        ? value.Trim().Split('\n', StringSplitOptions.TrimEntries)
                        : [value]
                );
            }
            else if (Nearest(key) is { } near and not Kafka)
            {
                throw Mistake(
                    variable,
                    $"there is no such setting. Did you mean {Prefix}{near.Replace('-', '_').ToUpperInvariant()}?"
                );
            }
            else
            {
                terminal.Warn($"{variable} is not a setting, and is ignored.");
            }
        }
    }

    public static bool IsPath(Option option) => option.HelpName is "file" or "folder";

    public static InvalidDataException Mistake(string origin, string message) =>
        new($"{origin}: {message}");

    // Not settings: our other variables, and those that Kubernetes makes for every service whose
    // name starts with ours.
    [GeneratedRegex(
        $@"^{Prefix}(?!CONFIG$|TRACE$|TEST_|(\w+_)?(SERVICE_HOST$|SERVICE_PORT|PORT$|PORT_\d))"
    )]
    private static partial Regex IsSetting();

    // The names that are left out are librdkafka's own.
    [GeneratedRegex(@"(?<!assertion|assertion\.private\.key|jwt\.template)[-_.]file$")]
    private static partial Regex FileSuffix();

    private static bool IsList(Option option) => option.ValueType.IsArray;

    private static string[] Texts(Option option, object? value, string key, string origin) =>
        value switch
        {
            List<object?> list when IsList(option) =>
            [
                .. list.Select(item => Text(item, key, origin)),
            ],
            not string when option is SecretOption => throw Mistake(
                origin,
                $"{key} must be text in quotes."
            ),
            bool when option.ValueType != typeof(bool) => throw Mistake(
                origin,
                $"{key} takes a value, not true or false. To do without, leave it out."
            ),
            _ => [Text(value, key, origin)],
        };

    private static string Text(object? value, string key, string origin) =>
        value switch
        {
            string text => text,
            bool flag => flag ? "true" : "false",
            double number and > -1e15 and < 1e15 => number.ToString(CultureInfo.InvariantCulture),
            List<object?> => throw Mistake(
                origin,
                $"{key} takes one value, not a list. Join several with commas, inside one pair of quotes."
            ),
            _ => throw Mistake(origin, $"put the value of {key} in quotes."),
        };

    private static string Filled(string value, string name, string origin) =>
        string.IsNullOrWhiteSpace(value)
            ? throw Mistake(origin, $"{name} is empty. Give it a value, or leave it out.")
            : value;

    private static int EditsBetween(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(
                        diagonal + (letter == b[j - 1] ? 0 : 1),
                        1 + Math.Min(row[j], row[j - 1])
                    )
                );
            }
        }

        return row[^1];
    }

    private static string Spelled(string key) =>
        key.TrimStart('-').Replace('_', '-').ToLowerInvariant();

    private Option? Find(string key) =>
        options.FirstOrDefault(option => option.Name[2..] == Spelled(key));

    private string? Nearest(string key) =>
        options
            .Select(option => option.Name[2..])
            .Select(name => (Name: name, Edits: EditsBetween(Spelled(key), name)))
            .Where(near => near.Edits <= (near.Name.Length > 4 ? 2 : 1))
            .OrderBy(near => near.Edits)
            .FirstOrDefault()
            .Name;

    private Setting OfOption(Option option, string origin, string? folder, string[] values) =>
        new(option, option.Name, origin, () => [
                .. values
                    .Select(value => Filled(value, option.Name[2..], origin))
                    .Select(value =>
                        option switch
                        {
                            _ when option.ValueType == typeof(bool) => value
                                .Trim()
                                .ToLowerInvariant() switch
                            {
                                "true" or "yes" or "on" or "1" => "true",
                                "false" or "no" or "off" or "0" => "false",
                                _ => throw Mistake(
                                    origin,
                                    $"{option.Name[2..]} must be true or false."
                                ),
                            },
                            { Name: "--policy" }
                                when PolicySource.IsBuiltIn(value)
                                    && !File.Exists(Resolve(value, folder)) => value,
                            _ => IsPath(option) ? Resolve(value, folder) : value,
                        }
                    ),
            ]);

    private Setting OfKafka(string key, string origin, string? folder, string value)
    {
        var name = FileSuffix().Replace(key, "");
        return new(Find(Kafka)!, name, origin, () => [$"{name}={Value()}"]);

        string Value() =>
            name != key ? SecretFile.Read(Resolve(value, folder), origin)
            : name.Split('.')[^1] is "location" or "keytab" or "file"
            && value is not ("probe" or "")
                ? Resolve(value, folder)
            : value;
    }

    // A service's working folder is an accident, so paths in a file start from the file. No shell
    // is there to expand a tilde.
    private string Resolve(string path, string? folder) =>
        path.StartsWith("~/", StringComparison.Ordinal)
        && terminal.Environment.TryGetValue("HOME", out var home)
            ? Path.Combine(home, path[2..])
            : Path.Combine(folder ?? "", path);
}
