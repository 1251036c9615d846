using System.CommandLine;

namespace CyberInvest.Cli.Configuration;

/// <summary>
/// What the configuration file or the environment says of one option. Not a record, which would
/// print its values.
/// </summary>
/// <param name="option">The option that it stands for.</param>
/// <param name="name">The flag, or for a Kafka setting librdkafka's name.</param>
/// <param name="origin">Where it is written: a file and line, or a variable.</param>
/// <param name="values">
/// As they would be typed after the flag. They are worked out only if this setting wins.
/// </param>
internal sealed class Setting(Option option, string name, string origin, Func<string[]> values)
{
    private readonly Lazy<string[]> _values = new(values);

    public Option Option => option;

    public string Name => name;

    public string Origin => origin;

    public string[] Values => _values.Value;

    public IEnumerable<string> Arguments => Values.Select(value => $"{option.Name}={value}");
}
