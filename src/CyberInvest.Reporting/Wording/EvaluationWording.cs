using System.Text.Json;
using CyberInvest.Analysis;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>The strategies and their results in words.</summary>
internal static class EvaluationWording
{
    public const string NarrowLossesCode = "narrow_losses";

    public static string Key(Enum choice) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(choice.ToString());

    public static string Name(Strategy strategy) =>
        strategy switch
        {
            Strategy.None => "no investment",
            Strategy.Constant => "best constant rate",
            Strategy.PoissonBaseline => "Poisson, baseline",
            Strategy.PoissonMean => "Poisson, mean",
            Strategy.FixedSchedule => "best fixed schedule",
            _ => "optimal policy",
        };

    /// <summary>How much, or how little, it pays to react to attacks as they come.</summary>
    public static string Reacting(Comparison comparison)
    {
        var gain = comparison.Gain;
        var unit = comparison.Policy.Model.Economics.Unit;
        if (gain.Total == 0)
        {
            return "Investing does not pay from this state: security costs more than the losses it would avoid.";
        }

        if (gain.Reacting.Method == ReactionMethod.NoClusters)
        {
            return "Attacks do not cluster in this model, so reacting to them adds nothing: the policy is the best fixed schedule.";
        }

        var share = gain.Reacting.Value / comparison.NetBenefit(Strategy.FixedSchedule);
        var adds =
            gain.Reacting.Value == 0
                ? "Reacting to clusters adds nothing measurable to the best schedule fixed in advance."
                : $"Reacting to clusters adds {Figures.Money(gain.Reacting.Value, unit)}"
                    + $"{(double.IsFinite(share) ? $", or {Figures.Percent(share)}," : "")} to the best schedule fixed in advance.";
        return adds
            + (gain.Reacting.Value / gain.Total) switch
            {
                < 0.01 => " A budget planned once does almost as well.",
                < 0.5 => " Most of the gain still needs only a budget planned once.",
                _ => " Here that is most of the gain.",
            };
    }

    /// <summary>Why the premium and the tails look far too safe; null when they do not.</summary>
    public static (string Headline, string Detail)? NarrowLosses(Evaluation evaluation)
    {
        var economics = evaluation.Comparison.Policy.Model.Economics;
        return !evaluation.HasNarrowLosses
            ? null
            : (
                "Bad years may be far worse than shown.",
                $"The model spreads the loss over {Figures.Rounded(Significant.Round(evaluation.Comparison[Strategy.None].Breaches, 3))} "
                    + $"breaches of about {Figures.Money(Significant.Round(economics.MeanLoss, 3), economics.Unit)} each. If yours come as a few "
                    + "large incidents, the plan still holds, but the premium and the chance of a large loss are too low: "
                    + "raise `loss_variance` in the model file."
            );
    }

    /// <summary>Which figures are simulated, and how.</summary>
    public static string Method(Simulation simulation) =>
        $"The policy's spend and losses, and all tail figures, come from {simulation.Years:N0} simulated horizons "
        + $"(seed {simulation.Options.Seed}), "
        + (
            simulation.IsStepped
                ? "with attacks counted in steps of time, an approximation for when they are too many to draw one by one"
                : "with every attack drawn"
        )
        + (simulation.Options.NearestNode ? " and the policy read at its nearest nodes" : "")
        + ". ± is one standard error. The rest is calculated.";
}
