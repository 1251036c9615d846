using CyberInvest.Events;
using CyberInvest.Model;

namespace CyberInvest.Tests.Cli;

public sealed class InitRevenueTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Model => _folder["model.toml"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--revenue 50M", 0.093 * 0.67, 154)]
    [InlineData("--revenue $50,000,000 --basis coalition", 0.0399, 5.55)]
    [InlineData("--revenue 50m --sector Retail", 0.093 * 0.67 * 1.19, 154 * 1.19)]
    [InlineData("--revenue 1.2B --sector real_estate", 0.093 * 1.2 * 0.93, 1883)]
    public void The_threats_add_up_to_the_published_figures(
        string flags,
        double incidents,
        double uncutLoss
    )
    {
        Tool.Run(["init", _folder.Root, .. flags.Split(' ')]).Succeeded();

        var threats = PortfolioFile.Load(Model).Threats;
        var loss = threats.Sum(threat =>
            threat.IncidentsPerYear.Mean
            * (threat.Loss with { MaxLoss = double.PositiveInfinity }).Mean
        );

        // The file holds three digits.
        Near.Relative(incidents, threats.Sum(threat => threat.IncidentsPerYear.Mean), 0.005);
        Near.Relative(uncutLoss, loss, 0.005);
    }

    [Theory]
    [InlineData("iris")]
    [InlineData("coalition")]
    public void Every_figure_names_its_source_or_is_counted_as_a_guess(string basis)
    {
        var result = Tool.Run("init", _folder.Root, "--revenue", "80M", "--basis", basis)
            .Succeeded();

        var figures = File.ReadAllLines(Model)
            .Where(line => !line.StartsWith('#') && line.Contains(" = ") && !line.Contains('"'))
            .Where(line => !line.StartsWith("rules_version", StringComparison.Ordinal))
            .ToList();
        var guesses = figures.Count(line => line.Contains("# guess"));

        Assert.Equal(figures.Count - guesses, figures.Count(line => line.Contains("# source: ")));
        Assert.Equal(guesses, PortfolioFile.Load(Model).Guesses.Length);
        Assert.Contains($"{guesses} guesses", result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_class_of_attack_belongs_to_one_threat()
    {
        Tool.Run("init", _folder.Root, "--revenue", "80M").Succeeded();

        var conditions = PortfolioFile.Load(Model).Threats.SelectMany(threat => threat.Where);

        Assert.Equal(
            AttackClasses.Names.Select(name => $"attack_class={name}").Order(),
            conditions.Order()
        );
    }

    [Fact]
    public void Fitting_the_starter_notes_absent_threats_and_warns_of_a_mistyped_where()
    {
        Tool.Run("init", _folder.Root, "--revenue", "80M").Succeeded();
        var text = File.ReadAllText(Model).Replace("=denial", "=denail", StringComparison.Ordinal);
        var line = Array.FindIndex(text.Split('\n'), each => each.Contains("=denail")) + 1;
        File.WriteAllText(Model, text);
        var log = Paths.Repository("samples/auth.log");

        var result = Tool.Run("fit", log, "--base", Model, "-o", _folder["fitted.toml"])
            .Succeeded();

        var fitted = PortfolioFile.Load(_folder["fitted.toml"]);
        Assert.Equal("logins", Assert.Single(fitted.Threats, threat => threat.HasFeed).Name);
        Assert.Contains(
            $"warning: {Model}, line {line}: no record meets",
            result.Error,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "note: These records hold no attack of 'phishing', 'exploits', 'malware', 'other'.",
            result.Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("--revenue 80", "such as 80M")]
    [InlineData("--revenue 80M€", "US dollars")]
    [InlineData("--revenue 1,5M", "such as 80M")]
    [InlineData("--revenue 80M --sector shops", "retail")]
    [InlineData("--sector retail", "Add --revenue")]
    [InlineData("--revenue 80M --from risks.csv", "Keep one")]
    public void Wrong_flags_write_nothing(string flags, string remedy)
    {
        var message = Tool.Run(["init", _folder.Root, .. flags.Split(' ')]).Refusal();

        Assert.Contains(remedy, message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void An_existing_model_is_neither_replaced_nor_passed_off_as_the_starter()
    {
        _folder.Write("model.toml", "ours");

        var message = Tool.Run("init", _folder.Root, "--revenue", "80M").Refusal();

        Assert.Contains("already exists", message, StringComparison.Ordinal);
        Assert.Equal("ours", File.ReadAllText(Model));
    }
}
