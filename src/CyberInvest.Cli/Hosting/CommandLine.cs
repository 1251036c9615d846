using System.CommandLine;
using System.Reflection;

namespace CyberInvest.Cli.Hosting;

/// <summary>Parses the arguments, runs one command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Tells a security team how fast to invest in defence, given the attacks it is seeing.");
        foreach (var type in typeof(CommandLine).Assembly.GetTypes().Where(type => type.Name.EndsWith("Command", StringComparison.Ordinal)))
        {
            if (type.GetMethod("Create", BindingFlags.Public | BindingFlags.Static)?.Invoke(null, [terminal]) is Command command)
            {
                root.Subcommands.Add(command);
            }
        }

        // Response files are off because field names such as @timestamp start with their marker.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            return Fail(terminal, BadInput, $"{parsed.Errors[0].Message}\nSee `cyberinvest {command}--help`.");
        }

        try
        {
            return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception fault)
        {
            return Report(terminal, fault);
        }
    }

    private static int Report(Terminal terminal, Exception fault) => fault switch
    {
        AggregateException { InnerException: { } inner } => Report(terminal, inner),
        InvalidDataException => Fail(terminal, BadInput, fault.Message),
        FileNotFoundException or DirectoryNotFoundException => Fail(terminal, BadInput, $"{fault.Message} Check the path."),
        UnauthorizedAccessException => Fail(terminal, BadInput, $"{fault.Message} Check that it is a file, and its permissions."),
        _ => Fail(terminal, Failed, terminal.Environment.ContainsKey("CYBERINVEST_TRACE") ? fault.ToString() : fault.Message),
    };

    private static int Fail(Terminal terminal, int exitCode, string message)
    {
        terminal.Error.WriteLine($"error: {SafeText.Lines(message)}");
        return exitCode;
    }
}
