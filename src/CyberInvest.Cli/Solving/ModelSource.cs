using CyberInvest.Cli.Shell;
using CyberInvest.Model;

namespace CyberInvest.Cli.Solving;

/// <summary>The models that are built into the program.</summary>
internal static class ModelSource
{
    private const string Example = "portfolio.toml";

    /// <summary>The portfolio in <c>policies/</c>, which is built into the program.</summary>
    public static Portfolio ExamplePortfolio() =>
        PortfolioFile.Parse(EmbeddedFiles.Text(Example), Example);
}
