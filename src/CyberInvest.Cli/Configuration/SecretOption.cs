using System.CommandLine;
using CyberInvest.Model;

namespace CyberInvest.Cli.Configuration;

/// <summary>
/// A repeatable option whose values are never shown, with a twin that reads them from a file, one a
/// line.
/// </summary>
internal sealed class SecretOption : Option<string[]>
{
    public SecretOption(string name, string helpName, string description)
        : base(name)
    {
        HelpName = helpName;
        Description = description;
        FromFile = new($"{name}-file")
        {
            HelpName = "file",
            Description = $"Read {name} from this file, to keep it out of the process list.",
        };
    }

    public Option<string?> FromFile { get; }

    /// <summary>The path is not shown either: someone will put the secret itself there.</summary>
    public static string ReadFile(string path, string what)
    {
        string cause;
        try
        {
            if (
                TomlSettings.ReadText(path).ReplaceLineEndings("\n").Trim('\n') is var text
                && !string.IsNullOrWhiteSpace(text)
            )
            {
                return text;
            }

            cause = "is empty. Put the secret in it";
        }
        catch (Exception fault)
            when (fault
                    is IOException
                        or UnauthorizedAccessException
                        or InvalidDataException
                        or ArgumentException
            )
        {
            cause = fault switch
            {
                UnauthorizedAccessException =>
                    "cannot be read. Check that it is a file, and its permissions",
                InvalidDataException => "is not text. Save it as UTF-8",
                _ => "was not found. Give the path of a file that holds the secret",
            };
        }

        throw new InvalidDataException($"The file that {what} names {cause}.");
    }

    public string[] Values(ParseResult parsed)
    {
        var given = parsed.GetValue(this) ?? [];
        var path = parsed.GetValue(FromFile);
        if (given.Length > 0 && path is not null)
        {
            throw new InvalidDataException($"Give {Name} or {FromFile.Name}, not both.");
        }

        return Array.Exists(given, string.IsNullOrWhiteSpace)
                ? throw new InvalidDataException(
                    $"{Name} is empty. Give it a value, or leave it out."
                )
            : path is null ? given
            : ReadFile(path, FromFile.Name)
                .Split(
                    '\n',
                    StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
                );
    }
}
