using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Text.Json;
using CyberInvest.Cli.Configuration;
using CyberInvest.Text;

namespace CyberInvest.Cli.Shell;

/// <summary>
/// Parses the arguments, runs one command, and turns whatever goes wrong into a message and an exit
/// code.
/// </summary>
internal static class CommandLine
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static int Run(string[] args, Terminal terminal) =>
        SettingName.WithSpelling(AsFlag, () => RunCommand(args, terminal));

    /// <summary>The flag for a setting that a library names: TimeField is --time-field.</summary>
    public static string AsFlag(string setting) =>
        "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(setting);

    private static int RunCommand(string[] args, Terminal terminal)
    {
        var root = Commands.Root(terminal);
        var parsed = Parse(root, args.Length == 0 ? ["--help"] : args);
        var command = parsed.CommandResult.Command;
        var config = command.Options.OfType<ConfigOption>().FirstOrDefault();
        try
        {
            // Help and --version must work whatever state the configuration is in.
            if (
                config is not null
                && (parsed.Action == command.Action || parsed.Action is ParseErrorAction)
            )
            {
                var flagsStart = Array.IndexOf(args, command.Name) + 1;
                parsed = Parse(
                    root,
                    [.. args[..flagsStart], .. config.Arguments(parsed), .. args[flagsStart..]]
                );
            }

            if (parsed.Action is ParseErrorAction)
            {
                throw new InvalidDataException(
                    $"{Mistake(parsed)}\nSee `cyberinvest {(command == root ? "" : command.Name + " ")}--help`."
                );
            }

            var exitCode = parsed.Invoke(
                new()
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
            if (parsed.Action is HelpAction)
            {
                Examples.Write(command, terminal.Out);
            }

            return exitCode;
        }
        catch (Exception fault)
            when (fault.GetBaseException() is OutputClosedException && command.Name != "run")
        {
            // As after `| head`: the reader has what it wanted.
            return Done;
        }
        catch (Exception fault)
        {
            var (exitCode, message) = Explain(fault, terminal);
            terminal.Error.WriteLine(
                $"error: {SafeText.Lines(exitCode == BadInput && config is not null ? config.WithOrigins(message) : message)}"
            );
            return exitCode;
        }
    }

    // Response files are off because field names such as @timestamp start with their marker.
    private static ParseResult Parse(RootCommand root, string[] args) =>
        root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

    // What follows a mistyped flag, or an equals sign, may be a secret.
    private static string Mistake(ParseResult parsed) =>
        parsed.UnmatchedTokens switch
        {
            [var word, ..] when word.AsSpan().IndexOfAny('=', ':') is >= 0 and var cut =>
                $"Unrecognized command or argument '{word[..(cut + 1)]}…'.",
            [['-', ..] flag, ..] => $"Unrecognized command or argument '{flag}'.",

            // An option is often missing only because of another mistake, such as --config without
            // its file.
            _ => parsed
                .Errors.MinBy(error =>
                    error.Message.EndsWith("is required.", StringComparison.Ordinal)
                )!
                .Message,
        };

    private static (int ExitCode, string Message) Explain(Exception fault, Terminal terminal) =>
        fault switch
        {
            AggregateException { InnerException: { } inner } => Explain(inner, terminal),
            InvalidDataException => (BadInput, fault.Message),
            FileNotFoundException or DirectoryNotFoundException => (
                BadInput,
                $"{fault.Message} Check the path."
            ),
            UnauthorizedAccessException => (
                BadInput,
                $"{fault.Message} Check that it is a file, and its permissions."
            ),
            _ => (
                Failed,
                terminal.Environment.ContainsKey("CYBERINVEST_TRACE")
                    ? fault.ToString()
                    : fault.Message
            ),
        };
}
