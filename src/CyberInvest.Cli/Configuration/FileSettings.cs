using System.CommandLine;
using System.Globalization;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;

namespace CyberInvest.Cli.Configuration;

/// <summary>Reads the settings of a configuration file. Its errors never quote a value.</summary>
internal static class FileSettings
{
    // A larger number may have lost digits on its way through a double, so it must be quoted.
    private const double ExactNumberLimit = 1e15;

    public static List<Setting> Read(string path, IReadOnlyList<Option> options, Terminal terminal)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";
        var catalog = new SettingCatalog(options, folder, terminal.HomeFolder);
        var entries = TomlSettings.Parse(TomlSettings.ReadText(path), path);

        List<Setting> settings = [];
        foreach (var entry in entries)
        {
            var origin = $"{path}, line {entry.Line}";
            if (entry.Table.Length == 0)
            {
                settings.Add(FromTopLevel(entry, origin, catalog));
            }
            else
            {
                settings.Add(FromTable(entry, origin, catalog));
            }
        }

        return settings;
    }

    private static Setting FromTopLevel(TomlSetting entry, string origin, SettingCatalog catalog)
    {
        var option = catalog.Find(entry.Key);
        if (option is null)
        {
            throw Setting.Mistake(
                origin,
                $"unknown key '{entry.Key}'. {KeyHint(entry.Key, catalog)}"
            );
        }

        if (option.IsKafka())
        {
            throw Setting.Mistake(
                origin,
                "Kafka settings go in a table: a line [kafka], then lines such as "
                    + "security.protocol = \"ssl\"."
            );
        }

        return catalog.ForOption(option, origin, ValuesFor(option, entry, origin));
    }

    private static Setting FromTable(TomlSetting entry, string origin, SettingCatalog catalog)
    {
        if (catalog.Find(entry.Key) is not null)
        {
            throw Setting.Mistake(
                origin,
                $"{entry.Key} belongs to no table. Move it above [{entry.Table}]."
            );
        }

        if (entry.Table != OptionKinds.KafkaKey)
        {
            throw Setting.Mistake(
                origin,
                $"unknown table '{entry.Table}'. "
                    + "The only table is [kafka], which holds librdkafka's dotted names."
            );
        }

        return catalog.ForKafka(entry.Key, origin, AsText(entry.Value, entry.Key, origin));
    }

    private static string KeyHint(string key, SettingCatalog catalog)
    {
        var nearest = catalog.NearestKey(key);
        if (nearest is not null)
        {
            return $"Did you mean {nearest}?";
        }

        return "The keys are the flags that `cyberinvest run --help` lists, "
            + "without the leading dashes.";
    }

    private static string[] ValuesFor(Option option, TomlSetting entry, string origin)
    {
        if (entry.Value is List<object?> list && option.IsList())
        {
            return [.. list.Select(item => AsText(item, entry.Key, origin))];
        }

        if (entry.Value is not string && option is SecretOption)
        {
            throw Setting.Mistake(origin, $"{entry.Key} must be text in quotes.");
        }

        if (entry.Value is bool && !option.IsSwitch())
        {
            throw Setting.Mistake(
                origin,
                $"{entry.Key} takes a value, not true or false. To do without, leave it out."
            );
        }

        return [AsText(entry.Value, entry.Key, origin)];
    }

    private static string AsText(object? value, string key, string origin) =>
        value switch
        {
            string text => text,
            true => "true",
            false => "false",
            double number when Math.Abs(number) < ExactNumberLimit => number.ToString(
                CultureInfo.InvariantCulture
            ),
            List<object?> => throw Setting.Mistake(
                origin,
                $"{key} takes one value, not a list. "
                    + "Join several with commas, inside one pair of quotes."
            ),
            _ => throw Setting.Mistake(origin, $"put the value of {key} in quotes."),
        };
}
