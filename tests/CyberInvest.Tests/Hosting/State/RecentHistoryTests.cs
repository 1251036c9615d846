using CyberInvest.Agent;
using CyberInvest.Hosting;
using CyberInvest.Model;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Hosting;

public sealed class RecentHistoryTests
{
    private const int Hours = 20_000;
    private const int PeakHour = 15_001;
    private const double PeakIntensity = 999;

    [Fact]
    public void History_is_bounded_and_keeps_its_peaks()
    {
        var history = new RecentHistory(HawkesProcess.Of(InvestmentModel.Standard.Attacks));
        for (var hour = 0; hour < Hours; hour++)
        {
            history.Add(new AgentOutput(At(hour), Alert: null));
        }

        var points = history.Until(At(Hours - 1));

        Assert.InRange(points.Count, 500, 1000);
        Assert.InRange(TimeSpan.FromTicks(points[^1].Time - points[0].Time).TotalDays, 360, 366);
        Assert.Equal(points.OrderBy(point => point.Time), points);
        Assert.Contains(points, point => point.Intensity == PeakIntensity);
    }

    private static Recommendation At(int hour) =>
        new()
        {
            Time = Scenario.Start.AddHours(hour),
            Entity = "e",
            Intensity = hour == PeakHour ? PeakIntensity : 100 - (hour % 7),
        };
}
