using System.Text.Json.Nodes;
using CyberInvest.Agent;
using CyberInvest.Model;
using CyberInvest.Tests.Agent.Portfolios;
using MessagePack;

namespace CyberInvest.Tests.Released;

/// <summary>
/// The stored checkpoint is what the agent made of version-2.log under version-2.toml: two entities
/// with their plans, ids, groups and an open alert.
/// </summary>
public sealed class StoredPortfolioCheckpointTests
{
    private static readonly byte[] Stored = File.ReadAllBytes(
        Paths.Data("running/version-2.checkpoint")
    );

    [Fact]
    public void Every_member_is_written_again()
    {
        var again = CheckpointFormat.Write(CheckpointFormat.Read(Stored, "stored"));

        Assert.Equal(2, CheckpointFormat.Envelope.Unwrap(again, "again").Version);
        Assert.Equal(AsJson(Stored), AsJson(again));
    }

    [Fact]
    public void It_resumes_with_its_levels_and_cost_and_closes_its_alert()
    {
        using var scenario = new PortfolioScenario();
        Directory.CreateDirectory(scenario.Folder["state"]);
        scenario.Folder.Write("state/checkpoint", Stored);
        File.Copy(Paths.Data("running/version-2.log"), scenario.LogPath);

        var summary = scenario.RunOn([]).One("summary");
        var later = new DateTimeOffset(2024, 1, 20, 0, 0, 0, TimeSpan.Zero);
        var next = scenario.RunOn([PortfolioScenario.Attack(later, "login", "shop")]);

        var shop = summary.GetProperty("entities")[1];
        Assert.Equal(30, summary.Number("attacks"));
        Assert.Equal(9.955157188415136, shop.Control("mfa").Number("level"));
        Assert.Equal(15.817611969664831, shop.Number("cost"));
        Assert.Equal(403.87307004079497, shop.IntensityOf("phishing"));
        Assert.Equal("shop/cluster/phishing/1705363440000/7", next.One("alert").Text("id"));
        Assert.Equal("closed", next.One("alert").Text("state"));
    }

    /// <summary>A later release may lay the same portfolio out differently.</summary>
    private static string AsJson(byte[] file)
    {
        var body = CheckpointFormat.Envelope.Unwrap(file, "stored").Body;
        var json = JsonNode.Parse(
            MessagePackSerializer.ConvertToJson(body, CheckpointFormat.Options)
        )!;
        var portfolio = PortfolioFile.Parse(json["Portfolio"]!.GetValue<string>(), "stored");
        json["Portfolio"] = PortfolioFile.Write(portfolio);
        return json.ToJsonString();
    }
}
