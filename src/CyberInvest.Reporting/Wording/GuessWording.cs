using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>
/// What every output about a portfolio says of the figures that are only guesses.
/// </summary>
internal static class GuessWording
{
    public static string Count(Portfolio portfolio) =>
        portfolio.Guesses.Length switch
        {
            0 => "No figure in the model is marked as a guess.",
            1 => "1 figure in the model is still a guess. Replace it before you rely on this.",
            var count => $"{Figures.Count(count, "figure")} in the model are still guesses. "
                + "Replace them before you rely on this.",
        };
}
