using System.CommandLine;
using CyberInvest.Cli;
using CyberInvest.Cli.Shell;

namespace CyberInvest.Tests.Released;

public sealed class HelpSnapshotTests
{
    [Fact]
    public async Task Help_of_every_command()
    {
        using var terminal = new Terminal(
            Stream.Null,
            Stream.Null,
            TextWriter.Null,
            new FixedClock()
        );
        using var transcript = new Transcript();
        foreach (var command in HelpCommands(Commands.Root(terminal), ""))
        {
            transcript.Add(command, RunUnwrapped(transcript, command));
        }

        await transcript.Match("help");
    }

    [Fact]
    public void No_arguments_give_the_help() =>
        Assert.Equal(Tool.Run("--help").Succeeded(), Tool.Run());

    private static IEnumerable<string> HelpCommands(Command command, string prefix) =>
        command
            .Subcommands.SelectMany(child => HelpCommands(child, $"{prefix}{child.Name} "))
            .Prepend(prefix + "--help");

    // Help is wrapped to the window of the process's own console, if it has one. A child process
    // has none.
    private static ToolResult RunUnwrapped(Transcript transcript, string command)
    {
        using var tool = Console.IsOutputRedirected
            ? transcript.Start(command)
            : BackgroundTool.AsProcess(command.Split(' '));
        return tool.Ended().Succeeded();
    }
}
