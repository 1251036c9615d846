using System.CommandLine;
using System.Text.RegularExpressions;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;

namespace CyberInvest.Cli.Configuration;

/// <summary>
/// The options that a source of settings may set. It finds an option by its key, and turns the
/// source's text into what would be typed after the flag.
/// </summary>
/// <param name="options">The command's options.</param>
/// <param name="folder">
/// Where relative paths start: the configuration file's folder, because a service's working folder
/// is arbitrary. It is empty for the environment.
/// </param>
/// <param name="home">
/// The user's home folder, if known. No shell is there to expand a tilde.
/// </param>
internal sealed partial class SettingCatalog(
    IReadOnlyList<Option> options,
    string folder,
    string? home
)
{
    private const string HomePrefix = "~/";

    public Option? Find(string key) =>
        options.FirstOrDefault(option => option.Key() == Normalize(key));

    public string? NearestKey(string key) =>
        Suggestions.Nearest(Normalize(key), options.Select(option => option.Key()));

    public Setting ForOption(Option option, string origin, string[] values)
    {
        return new Setting(option, option.Name, origin, Arguments);

        string[] Arguments() =>
            Array.ConvertAll(values, value => ToArgument(option, value, origin));
    }

    /// <summary>
    /// One of librdkafka's settings. A key that ends in "-file" names a file with the value.
    /// </summary>
    public Setting ForKafka(string key, string origin, string value)
    {
        var name = FileSuffix().Replace(key, "");
        var isInFile = name != key;
        return new Setting(Find(OptionKinds.KafkaKey)!, name, origin, () => [$"{name}={Value()}"]);

        string Value()
        {
            if (isInFile)
            {
                return SecretFile.Read(Resolve(value), origin);
            }

            return IsKafkaPath(name, value) ? Resolve(value) : value;
        }
    }

    // The exceptions are names of librdkafka's own that end in "file".
    [GeneratedRegex(@"(?<!assertion|assertion\.private\.key|jwt\.template)[-_.]file$")]
    private static partial Regex FileSuffix();

    private static string Normalize(string key) =>
        key.TrimStart('-').Replace('_', '-').ToLowerInvariant();

    // "probe" tells librdkafka to look for the system's certificates.
    private static bool IsKafkaPath(string name, string value)
    {
        var lastWord = name.Split('.')[^1];
        return lastWord is "location" or "keytab" or "file" && value is not ("probe" or "");
    }

    private static string ToBoolean(Option option, string value, string origin) =>
        value.Trim().ToLowerInvariant() switch
        {
            "true" or "yes" or "on" or "1" => "true",
            "false" or "no" or "off" or "0" => "false",
            _ => throw Setting.Mistake(origin, $"{option.Key()} must be true or false."),
        };

    private string ToArgument(Option option, string value, string origin)
    {
        if (string.IsNullOrWhiteSpace(value))
        {
            throw Setting.Mistake(
                origin,
                $"{option.Key()} is empty. Give it a value, or leave it out."
            );
        }

        if (option.IsSwitch())
        {
            return ToBoolean(option, value, origin);
        }

        if (option.IsPath() && !IsBuiltInPolicy(option, value))
        {
            return Resolve(value);
        }

        return value;
    }

    private bool IsBuiltInPolicy(Option option, string value) =>
        option.Name == PolicySource.Flag
        && PolicySource.IsBuiltIn(value)
        && !File.Exists(Resolve(value));

    private string Resolve(string path)
    {
        if (home is not null && path.StartsWith(HomePrefix, StringComparison.Ordinal))
        {
            return Path.Combine(home, path[HomePrefix.Length..]);
        }

        return Path.Combine(folder, path);
    }
}
