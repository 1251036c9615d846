namespace CyberInvest.Analysis;

/// <summary>The attacks to expect from one time to just before another.</summary>
/// <param name="Time">The origin.</param>
/// <param name="Until">The end.</param>
/// <param name="Total">For all threats together.</param>
/// <param name="Threats">For each threat, in the order of the process.</param>
internal sealed record Forecast(
    DateTimeOffset Time,
    DateTimeOffset Until,
    CountForecast Total,
    IReadOnlyList<CountForecast> Threats
)
{
    /// <summary>How many entities the counts are summed over.</summary>
    public int Entities { get; init; } = 1;

    /// <summary>
    /// Whether the ranges come from past errors alone. Otherwise they lean on the model's own law,
    /// which is usually too narrow for real attacks.
    /// </summary>
    public bool IsCalibrated { get; init; }
}
