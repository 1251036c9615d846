using System.CommandLine;
using System.Text;
using CyberInvest.Cli;
using CyberInvest.Cli.Shell;

namespace CyberInvest.Tests.Support;

/// <summary>Runs `cyberinvest` in memory.</summary>
internal static class Tool
{
    /// <summary>The built program, for tests that need a real process.</summary>
    public static string Dll { get; } = Path.Combine(AppContext.BaseDirectory, "cyberinvest.dll");

    public static ToolResult Run(params string[] args) => Pipe([], args);

    public static ToolResult Pipe(string input, params string[] args) =>
        Pipe(Encoding.UTF8.GetBytes(input), args);

    public static ToolResult Pipe(byte[] input, params string[] args) =>
        Run(input, environment: [], args);

    public static ToolResult WithEnvironment(
        Dictionary<string, string> environment,
        params string[] args
    ) => Run(input: [], environment, args);

    /// <summary>
    /// The tree of commands, for looking at and parsing with. It cannot run them.
    /// </summary>
    public static RootCommand Root()
    {
        using var terminal = new Terminal(
            Stream.Null,
            Stream.Null,
            TextWriter.Null,
            TimeProvider.System
        );
        return Commands.Root(terminal);
    }

    /// <summary>Every spelling of every command's options.</summary>
    public static HashSet<string> Flags() =>
        [
            .. Root()
                .Subcommands.SelectMany(command => command.Options)
                .SelectMany(option => option.Aliases.Append(option.Name)),
        ];

    private static ToolResult Run(
        byte[] input,
        Dictionary<string, string> environment,
        string[] args
    )
    {
        var output = new MemoryStream();
        var error = new StringWriter();
        using var terminal = new Terminal(
            new MemoryStream(input),
            output,
            TextWriter.Synchronized(error),
            TimeProvider.System
        )
        {
            Environment = environment,
        };

        var exitCode = CommandLine.Run(args, terminal);
        return new ToolResult(
            exitCode,
            Encoding.UTF8.GetString(output.ToArray()),
            error.ToString()
        );
    }
}
