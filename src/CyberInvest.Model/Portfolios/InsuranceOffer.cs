namespace CyberInvest.Model;

/// <summary>An insurer's terms, which apply to each incident.</summary>
/// <param name="Name">The user's text.</param>
/// <param name="Deductible">The part of a loss that is never paid.</param>
/// <param name="Limit">The most that is paid.</param>
internal sealed record InsuranceOffer(string Name, double Deductible, double Limit)
{
    /// <summary>Going without insurance. No offer in a file may take its name.</summary>
    public static InsuranceOffer None { get; } = new("none", Deductible: 0, Limit: 0);

    /// <summary>The fixed price a year; 0 where <see cref="Loading"/> sets the price.</summary>
    public double Premium { get; init; }

    /// <summary>If given, the price is (1 + loading) times the expected payouts.</summary>
    public double? Loading { get; init; }

    public double Payout(double loss) => Math.Clamp(loss - Deductible, 0, Limit);

    public double MeanPayout(LossLaw loss) => loss.MeanLayer(Deductible, Deductible + Limit);

    /// <summary>The price a year, given the payouts to expect in a year.</summary>
    public double PremiumFor(double expectedPayouts) =>
        Loading is { } loading ? (1 + loading) * expectedPayouts : Premium;
}
