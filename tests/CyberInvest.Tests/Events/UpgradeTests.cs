using System.Text.Json;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Tests.Events;

public sealed class UpgradeTests : IDisposable
{
    private const string Changed = "The rule for counting syslog records has changed";

    private static readonly string OldPolicy = Paths.StandardPolicy;
    private static readonly string NewPolicy = Paths.Data("formats/version-3.policy");
    private static readonly string AuthLog = Paths.Data("released/auth.log");

    // What the last release under version 1 counted, for each case that it did not refuse.
    private static readonly Dictionary<string, JsonElement> FirstCounts = File.ReadLines(
            Paths.Data("formats/rules-1.jsonl")
        )
        .Select(line => JsonElement.Parse(line))
        .ToDictionary(count => count.Text("file")!);

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Cases => [.. FirstCounts.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_first_rules_give_the_count_of_the_earlier_release(string name)
    {
        var options = FirstCounts[name].Text("options")!.Split(' ');
        var path = Paths.Data($"cases/{name}");

        var result = Tool.Run(["events", path, "--json", "--where", "@rules=1", .. options]);

        Assert.Equal(FirstCounts[name].Number("attacks"), result.One("summary").Number("attacks"));
    }

    [Theory]
    [InlineData("replay", "--policy", "policies/standard.policy")]
    [InlineData("plan", "", "tests/CyberInvest.Tests/Data/running/version-2.toml")]
    [InlineData("run", "--stop-at-end --policy", "policies/standard.policy")]
    [InlineData("forecast", "", "policies/standard.toml")]
    public void An_older_model_warns_once_and_names_fit(string command, string flags, string model)
    {
        string[] log = command == "run" ? ["--follow", AuthLog] : [AuthLog];
        var before = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        var result = Tool.Run([
            command,
            .. before,
            Paths.Repository(model),
            .. log,
            "--year",
            "2024",
        ]);

        var warning = Assert.Single(result.Error.Split('\n'), line => line.Contains(Changed));
        Assert.Contains("`cyberinvest fit`", warning);
    }

    [Fact]
    public void Nothing_warns_of_a_new_policy_an_unchanged_format_or_the_first_rules()
    {
        ToolResult[] results =
        [
            Tool.Run("replay", AuthLog, "--policy", NewPolicy),
            Tool.Run("replay", Paths.Data("events/suricata.json"), "--policy", OldPolicy),
            Tool.Run("replay", AuthLog, "--policy", OldPolicy, "--where", "@rules=1"),
        ];

        Assert.All(results, result => Assert.DoesNotContain("rule for", result.Succeeded().Error));
        Assert.DoesNotContain("drop the flags", results[2].Error);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--revenue 80M --sector retail")]
    public void Init_records_the_version(string flags)
    {
        var more = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        Tool.Run(["init", _folder.Root, .. more]).Succeeded();

        Assert.Contains("rules_version = 2", File.ReadAllText(_folder["model.toml"]));
    }

    [Fact]
    public void A_portfolio_s_policy_carries_the_version()
    {
        Tool.Run("init", _folder.Root, "--revenue", "80M", "--sector", "retail").Succeeded();

        Tool.Run("solve", _folder["model.toml"], "-o", _folder["p"]).Succeeded();

        Assert.Equal(2, PolicyFile.LoadAny(_folder["p"]).Counting.Version);
    }

    [Fact]
    public void A_version_3_policy_opens_and_is_written_again_byte_for_byte()
    {
        var policy = PolicyFile.Load(NewPolicy);

        Assert.Equal(2, policy.Model.Counting.Version);
        Assert.Equal(File.ReadAllBytes(NewPolicy), PolicyFile.Serialize(policy));
    }

    [Theory]
    [InlineData("3")]
    [InlineData("1.5")]
    [InlineData("\"2\"")]
    public void An_unknown_version_is_refused(string version)
    {
        var text = File.ReadAllText(Paths.StandardModel) + $"\n[events]\nrules_version = {version}";

        var fault = Assert.Throws<InvalidDataException>(() => ModelFile.Parse(text, "model"));

        Assert.Contains("rules_version must be a whole number from 1 to 2", fault.Message);
    }
}
