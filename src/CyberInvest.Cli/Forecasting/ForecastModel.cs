using CyberInvest.Cli.Solving;
using CyberInvest.Model;

namespace CyberInvest.Cli.Forecasting;

/// <summary>What a forecast needs of a model, whether it is the paper's or a portfolio.</summary>
internal sealed class ForecastModel
{
    public ForecastModel(AnyModel model)
    {
        if (!model.IsPortfolio)
        {
            Attacks = HawkesProcess.Of(model.Paper.Attacks);
            Counting = model.Paper.Counting;
            return;
        }

        Portfolio = model.Portfolio;
        Attacks = Portfolio.Attacks;
        Counting = Portfolio.Counting;
        var feeds = Portfolio
            .Threats.Select(threat => threat.Attacks)
            .OfType<ThreatAttacks>()
            .ToList();
        if (feeds.Count == 0)
        {
            throw new InvalidDataException(
                $"{Portfolio.FileName}: no threat has attacks to forecast. "
                    + "Fit them first, with `cyberinvest fit LOG --base` and this file."
            );
        }

        FittedUntil = feeds.Max(feed => feed.ForecastSettings.FittedUntil);
        FittedSpan = FittedUntil - feeds.Min(feed => feed.ForecastSettings.FittedFrom);
    }

    public HawkesProcess Attacks { get; }

    public CountingRules Counting { get; }

    /// <summary>Null for the paper's model.</summary>
    public Portfolio? Portfolio { get; }

    /// <summary>The end of the log that was fitted, if the model says.</summary>
    public DateTimeOffset? FittedUntil { get; }

    public TimeSpan? FittedSpan { get; }

    /// <summary>Whether the model describes a threat's attacks.</summary>
    public bool HasFeed(int threat) => Portfolio?.Threats[threat].HasFeed ?? true;
}
