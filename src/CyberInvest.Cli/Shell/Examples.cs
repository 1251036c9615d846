using System.CommandLine;
using System.Runtime.CompilerServices;

namespace CyberInvest.Cli.Shell;

/// <summary>
/// Examples at the foot of a command's help. In its description they would also crowd the list of
/// commands.
/// </summary>
internal static class Examples
{
    private static readonly ConditionalWeakTable<Command, string[]> OfCommand = [];

    public static Command WithExamples(this Command command, params string[] examples)
    {
        OfCommand.Add(command, examples);
        return command;
    }

    public static void Write(Command command, TextWriter output)
    {
        if (!OfCommand.TryGetValue(command, out var examples))
        {
            return;
        }

        output.WriteLine("Examples:");
        foreach (var example in examples)
        {
            output.WriteLine($"  cyberinvest {example}");
        }
    }
}
