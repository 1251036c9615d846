using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using CyberInvest.Cli;
using CyberInvest.Cli.Shell;
using CyberInvest.Tests.Hosting;

namespace CyberInvest.Tests.Manual;

public partial class ReadmeTests
{
    private static readonly string Readme = File.ReadAllText(Paths.Repository("README.md"));

    [Fact]
    public void The_demo_prints_the_lines_shown()
    {
        var printed = Tool.Run("demo").Succeeded().Output.Split('\n');

        Assert.All(Block("text").Where(line => line != "…"), line =>
            Assert.Contains(line, printed)
        );
    }

    [Fact]
    public void The_demo_in_JSON_counts_its_year_and_closes_a_cluster()
    {
        var result = Tool.Run("demo", "--json");

        Assert.Equal(result.All("recommendation").Count, result.One("summary").Number("attacks"));
        Assert.Contains(result.All("alert"), alert =>
            (alert.Text("kind"), alert.Text("state")) == ("cluster", "closed")
        );
    }

    [Fact]
    public void A_watched_demo_keeps_streaming_until_stopped()
    {
        using var tool = BackgroundTool.InMemory(["demo", .. WatchedAgent.Listen]);
        tool.AwaitLog("Listening on");
        using var http = WatchedAgent.Client(
            Regex.Match(tool.SoFar.Error, @"Listening on (\S+)").Groups[1].Value
        );
        tool.AwaitLog("2002-01-");
        using var page = http.Send(
            new(HttpMethod.Get, "api/state"),
            TestContext.Current.CancellationToken
        );

        Assert.Contains(
            "web-shop",
            new StreamReader(
                page.Content.ReadAsStream(TestContext.Current.CancellationToken)
            ).ReadToEnd()
        );
        Assert.Contains("0 late", tool.Stop().Succeeded().Output);
    }

    [Fact]
    public void The_walk_from_a_log_to_a_report_runs_as_written()
    {
        using var folder = new TempFolder();
        var commands = Readme
            .Split('\n')
            .Where(line =>
                line.StartsWith("cyberinvest ", StringComparison.Ordinal) && !line.Contains(" run ")
            )
            .ToList();
        foreach (var command in commands)
        {
            var args = CommandLineParser
                .SplitCommandLine(command.Split('#')[0])
                .Skip(1)
                .Select(word =>
                    word.StartsWith("samples/", StringComparison.Ordinal) ? Paths.Repository(word)
                    : Path.HasExtension(word) ? folder[word]
                    : word
                );
            Assert.DoesNotContain("warning", Tool.Run([.. args]).Succeeded().Error);
        }

        Assert.True(commands.Count >= 5 && File.Exists(folder["report.html"]));
    }

    [Fact]
    public void Every_command_in_the_manual_and_the_help_is_one_the_program_accepts()
    {
        using var terminal = new Terminal(
            Stream.Null,
            Stream.Null,
            TextWriter.Null,
            TimeProvider.System
        );
        var root = Commands.Root(terminal);
        var helps = root
            .Subcommands.Select(command => Tool.Run(command.Name, "--help").Succeeded().Output)
            .Append(Tool.Run("--help").Output)
            .ToList();
        var examples = Pages()
            .Select(File.ReadAllText)
            .Concat(
                helps.Select(help => help[help.IndexOf("Examples:", StringComparison.Ordinal)..])
            )
            .SelectMany(text => Example().Matches(text.Replace("\\\n", " ")))
            .Select(match => match.Groups[1].Value)
            .ToList();

        Assert.True(examples.Count > 40);
        Assert.All(examples, example => Assert.Empty(root.Parse(example).UnmatchedTokens));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_the_readme_lists_every_page()
    {
        Assert.All(Pages(), page =>
            Assert.All(Link().Matches(File.ReadAllText(page)), link =>
                Assert.True(
                    Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)),
                    $"{page}: {link}"
                )
            )
        );
        Assert.All(Pages().Skip(1), page =>
            Assert.Contains($"(docs/{Path.GetFileName(page)})", Readme)
        );
    }

    private static IEnumerable<string> Pages() =>
        Directory.GetFiles(Paths.Repository("docs"), "*.md").Prepend(Paths.Repository("README.md"));

    private static string[] Block(string language) =>
        Readme.Split($"```{language}\n")[1].Split("\n```")[0].Split('\n');

    [GeneratedRegex(@"^ *cyberinvest ([^|>#&\n]+)", RegexOptions.Multiline)]
    private static partial Regex Example();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}
