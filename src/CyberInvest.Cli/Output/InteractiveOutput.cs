using CyberInvest.Cli.Shell;
using Spectre.Console;

namespace CyberInvest.Cli.Output;

/// <summary>
/// What only a person at a terminal should see. Spectre.Console is not even loaded otherwise.
/// </summary>
internal static class InteractiveOutput
{
    public static bool CanDraw(this Terminal terminal) =>
        terminal.IsInteractive && terminal.Environment.GetValueOrDefault("TERM") != "dumb";

    public static IAnsiConsole CreateConsole(this Terminal terminal, TextWriter writer)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            ColorSystem = terminal.UsesColour
                ? ColorSystemSupport.Standard
                : ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        };
        return AnsiConsole.Create(settings);
    }

    /// <summary>
    /// Runs long work under a progress bar on standard error, and clears it. The work reports its
    /// share done, from any thread.
    /// </summary>
    public static T WithProgress<T>(
        this Terminal terminal,
        string label,
        Func<Action<double>?, T> work
    )
    {
        if (!terminal.CanDraw())
        {
            return work(null);
        }

        return WithProgressBar(terminal, label, work);
    }

    private static T WithProgressBar<T>(
        Terminal terminal,
        string label,
        Func<Action<double>?, T> work
    )
    {
        var console = terminal.CreateConsole(terminal.Error);
        return console
            .Progress()
            .AutoClear(true)
            .Start(context =>
            {
                // Ctrl+C would leave the cursor hidden.
                console.Cursor.Show();
                var task = context.AddTask(Markup.Escape(label), maxValue: 1);
                return work(share => task.Value = Math.Max(task.Value, share));
            });
    }
}
