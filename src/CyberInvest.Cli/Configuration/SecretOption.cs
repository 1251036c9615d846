using System.CommandLine;

namespace CyberInvest.Cli.Configuration;

/// <summary>
/// A repeatable option whose values are never shown. A second option reads them from a file
/// instead, one a line.
/// </summary>
internal sealed class SecretOption : Option<string[]>
{
    public SecretOption(string name, string helpName, string description)
        : base(name)
    {
        HelpName = helpName;
        Description = description;
        FromFile = new Option<string?>($"{name}-file")
        {
            HelpName = "file",
            Description = $"Read {name} from this file, to keep it out of the process list.",
        };
    }

    public Option<string?> FromFile { get; }

    /// <summary>Adds both options.</summary>
    public void AddTo(Command command)
    {
        command.Add(this);
        command.Add(FromFile);
    }

    public string[] Values(ParseResult parsed)
    {
        var given = parsed.GetValue(this) ?? [];
        var path = parsed.GetValue(FromFile);
        if (given.Length > 0 && path is not null)
        {
            throw new InvalidDataException($"Give {Name} or {FromFile.Name}, not both.");
        }

        if (given.Any(string.IsNullOrWhiteSpace))
        {
            throw new InvalidDataException($"{Name} is empty. Give it a value, or leave it out.");
        }

        if (path is null)
        {
            return given;
        }

        var text = SecretFile.Read(path, FromFile.Name);
        return text.Split(
            '\n',
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
    }
}
