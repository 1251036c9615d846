using System.CommandLine;
using System.Text;
using System.Text.RegularExpressions;

namespace CyberInvest.Tests.Released;

/// <summary>
/// Commands run under a fixed clock, and all that they wrote, as the text of one snapshot.
/// An argument such as ./auth.log names a file in a temporary folder, which starts as a copy of
/// Data/released.
/// </summary>
internal sealed partial class Transcript : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly StringBuilder _text = new();
    private readonly Dictionary<string, string> _placeholders = [];

    public Transcript()
    {
        foreach (var input in Directory.GetFiles(Paths.Data("released")))
        {
            File.Copy(input, _folder[Path.GetFileName(input)]);
        }

        Replace(_folder.Root + Path.DirectorySeparatorChar, "./");

        // Help names the running program, which here is the test runner.
        Replace(RootCommand.ExecutableName, "cyberinvest");
    }

    public string PathOf(string name) => _folder[name];

    /// <summary>
    /// Shows a placeholder wherever the text that varies from run to run appears.
    /// </summary>
    public void Replace(string varying, string placeholder) => _placeholders[varying] = placeholder;

    /// <summary>Starts a command without recording it. Arguments are split at spaces.</summary>
    public BackgroundTool Start(string command) =>
        BackgroundTool.InMemory(
            [.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Resolve)],
            new FixedClock()
        );

    public ToolResult RunUnrecorded(string command)
    {
        using var tool = Start(command);
        return tool.Ended();
    }

    /// <summary>
    /// It must succeed, so that a mistyped command cannot be accepted as a snapshot.
    /// </summary>
    public void Run(string command) => Add(command, RunUnrecorded(command).Succeeded());

    public void RunRefused(string command)
    {
        var result = RunUnrecorded(command);
        result.Refusal();
        Add(command, result);
    }

    public void RunAsTextAndJson(string command)
    {
        Run(command);
        Run(command + " --json");
    }

    public void Add(string command, ToolResult result)
    {
        _text
            .Append($"$ cyberinvest {command}".TrimEnd())
            .Append("\nexit code ")
            .Append(result.ExitCode)
            .Append('\n');
        AddSection("stdout", result.Output);
        AddSection("stderr", result.Error);
        _text.Append('\n');
    }

    public void AddFile(string name) => Add("./" + name, File.ReadAllText(PathOf(name)));

    public void Add(string title, string content) =>
        _text.Append("> ").Append(title).Append('\n').Append(content).Append('\n');

    public Task Match(string name)
    {
        var text = _text.ToString().ReplaceLineEndings("\n");
        foreach (var (varying, placeholder) in _placeholders)
        {
            text = text.Replace(varying, placeholder, StringComparison.Ordinal);
        }

        text = LoopbackPort().Replace(text, "{port}");
        text = TimeOfNotice().Replace(text, "{now}");
        text = ProgramVersion().Replace(text, "{version}");

        // Verify trims a final line end, which would hide whether the last output had one.
        return Snapshot.Match(name, text + "> end");
    }

    public void Dispose() => _folder.Dispose();

    [GeneratedRegex(@"(?<=127\.0\.0\.1:)\d{5}")]
    private static partial Regex LoopbackPort();

    // Notices carry the wall clock's time. Advice carries the time of its record, and every input
    // is from before 2026.
    [GeneratedRegex(
        @"^20(?:2[6-9]|[3-9]\d)-\d\d-\d\d[ T][\d:]+Z?(?= (?:INF|WRN|ERR) )",
        RegexOptions.Multiline
    )]
    private static partial Regex TimeOfNotice();

    [GeneratedRegex("""(?<=CyberInvest |cyberinvest_info\{version=")\d+\.\d+\.\d+""")]
    private static partial Regex ProgramVersion();

    private string Resolve(string argument) =>
        argument.StartsWith("./", StringComparison.Ordinal) ? PathOf(argument[2..]) : argument;

    private void AddSection(string name, string content)
    {
        if (content.Length > 0)
        {
            _text.Append("--- ").Append(name).Append('\n').Append(content);
        }
    }
}
