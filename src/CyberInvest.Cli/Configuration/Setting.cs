using System.CommandLine;

namespace CyberInvest.Cli.Configuration;

/// <summary>
/// What one source says of one option. It is not a record, because a record would print its
/// values, which may be secrets.
/// </summary>
/// <param name="option">The option that it stands for.</param>
/// <param name="name">The flag, or for a Kafka setting librdkafka's name.</param>
/// <param name="origin">
/// Where it is written: a file and line, a variable, or the command line.
/// </param>
/// <param name="values">
/// As they would be typed after the flag. They are worked out only if this setting is used, so an
/// overridden one cannot fail.
/// </param>
internal sealed class Setting(Option option, string name, string origin, Func<string[]> values)
{
    private readonly Lazy<string[]> _values = new(values);

    public Option Option => option;

    public string Name => name;

    public string Origin => origin;

    public string[] Values => _values.Value;

    public IEnumerable<string> Arguments => Values.Select(value => $"{option.Name}={value}");

    /// <summary>The error for a mistake in a setting. The message must not quote a value.</summary>
    public static InvalidDataException Mistake(string origin, string message) =>
        new($"{origin}: {message}");
}
