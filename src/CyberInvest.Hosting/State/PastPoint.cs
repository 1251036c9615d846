using CyberInvest.Agent;

namespace CyberInvest.Hosting;

/// <summary>One point of the live page's charts.</summary>
internal readonly record struct PastPoint(
    DateTimeOffset Time,
    double Intensity,
    double Level,
    double Rate
)
{
    public static PastPoint Of(in Recommendation advice) =>
        new(advice.Time, advice.Intensity, advice.Level, advice.Rate);
}
