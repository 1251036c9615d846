using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Cli.Solving;

/// <summary>The model that a command names. Exactly one of the two is there.</summary>
internal sealed record AnyModel(InvestmentModel? Paper, Portfolio? Portfolio)
{
    public HawkesProcess Attacks => Portfolio?.Attacks ?? HawkesProcess.Of(Paper!.Attacks);
}

/// <summary>Loads a model of either kind, from a model file or from a policy file.</summary>
internal static class ModelSource
{
    private const string Example = "portfolio.toml";

    /// <summary>The portfolio in <c>policies/</c>, which is built into the program.</summary>
    public static Portfolio ExamplePortfolio() =>
        PortfolioFile.Parse(EmbeddedFiles.Text(Example), Example);

    public static AnyModel Load(string name)
    {
        // A pipe has no length, and can be read only once.
        var file = new FileInfo(name);
        var isPolicy = file.Exists && file.Length > 0 && PolicyFile.IsPolicy(name);
        if (isPolicy || PolicySource.IsBuiltIn(name))
        {
            return new AnyModel(PolicySource.LoadModel(name), Portfolio: null);
        }

        var text = TomlSettings.ReadText(name);
        if (PortfolioFile.IsPortfolio(text))
        {
            return new AnyModel(Paper: null, PortfolioFile.Parse(text, name));
        }

        return new AnyModel(ModelFile.Parse(text, name), Portfolio: null);
    }
}
