using System.Security.Cryptography;
using System.Text.Json;
using CyberInvest.Reporting;

namespace CyberInvest.Tests.Reporting;

public sealed class ThirdPartyTests
{
    private static readonly string EChartsFolder = Paths.Repository(
        "src/CyberInvest.Reporting/third_party/echarts"
    );

    private static readonly string Notices = File.ReadAllText(
        Paths.Repository("THIRD-PARTY-NOTICES.md")
    );

    [Fact]
    public void Every_vendored_file_matches_its_checksum()
    {
        var vendored = new DirectoryInfo(EChartsFolder)
            .GetFiles()
            .Where(file => file.Name is not ("README.md" or "SHA256SUMS"));

        var actual = vendored.Select(file =>
        {
            var hash = SHA256.HashData(File.ReadAllBytes(file.FullName));
            return $"{Convert.ToHexStringLower(hash)}  {file.Name}";
        });

        var recorded = File.ReadAllLines(Path.Combine(EChartsFolder, "SHA256SUMS"));
        Assert.Equal(recorded.Order(), actual.Order());
    }

    [Fact]
    public void A_page_holds_the_vendored_script_whole()
    {
        var script = File.ReadAllText(Path.Combine(EChartsFolder, "echarts.min.js"));

        Assert.Contains($"<script>{script}</script>", LivePage.Html, StringComparison.Ordinal);
    }

    [Fact]
    public void The_notices_name_every_package_that_the_tool_ships()
    {
        var manifest = Path.Combine(AppContext.BaseDirectory, "cyberinvest.deps.json");
        using var dependencies = JsonDocument.Parse(File.ReadAllText(manifest));

        var packages = dependencies
            .RootElement.GetProperty("libraries")
            .EnumerateObject()
            .Where(library => library.Value.Text("type") == "package")
            .Select(library => library.Name.Split('/')[0])
            .ToList();

        Assert.Contains("Confluent.Kafka", packages);
        Assert.All(packages, package => Assert.Contains($"`{package}`", Notices));
    }
}
