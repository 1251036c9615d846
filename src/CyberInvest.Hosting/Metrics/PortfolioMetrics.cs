using CyberInvest.Agent;
using CyberInvest.Model;

namespace CyberInvest.Hosting;

/// <summary>
/// The series by control and by threat. Their names are users' text, so they are only ever the
/// values of labels.
/// </summary>
internal static class PortfolioMetrics
{
    public static void WriteModel(MetricsWriter writer, Portfolio portfolio)
    {
        writer.Gauge(
            "guesses",
            "Figures of the portfolio that are marked as guesses.",
            portfolio.Guesses.Length
        );
        foreach (var (index, threat) in portfolio.Threats.Index().Where(pair => pair.Item.HasFeed))
        {
            writer.Gauge(
                "threat_usual_intensity",
                "A threat's usual attacks a year.",
                portfolio.UsualRates[index],
                new MetricLabel("threat", threat.Name)
            );
        }
    }

    public static void WriteAlerts(
        MetricsWriter writer,
        IEnumerable<Alert> open,
        Portfolio portfolio
    )
    {
        var byThreat = open.ToLookup(alert => alert.Threat);
        foreach (var threat in portfolio.Threats.Where(threat => threat.HasFeed))
        {
            foreach (var kind in Enum.GetValues<AlertKind>())
            {
                writer.Gauge(
                    "threat_alerts_open",
                    "A threat's alerts open now, over all entities.",
                    byThreat[threat.Name].Count(alert => alert.Kind == kind),
                    new MetricLabel("threat", threat.Name),
                    new MetricLabel("kind", OutputJson.Name(kind))
                );
            }
        }
    }

    public static void WriteEntity(MetricsWriter writer, Recommendation latest, Portfolio portfolio)
    {
        var entity = new MetricLabel("entity", latest.Entity);
        writer.Gauge(
            "cost_rate",
            "The full cost a year of the recommended investment.",
            latest.CostRate,
            entity
        );
        foreach (var control in latest.Controls)
        {
            WriteControl(writer, control, [entity, new MetricLabel("control", control.Name)]);
        }

        var timesUsual = ComingWeek.Of(portfolio).TimesUsual(latest.Position.Excitation);
        foreach (var (index, threat) in latest.Threats.Index())
        {
            if (portfolio.Threats[index].HasFeed)
            {
                MetricLabel[] labels = [entity, new("threat", threat.Name)];
                WriteThreat(writer, threat, timesUsual[index], labels);
            }
        }
    }

    private static void WriteControl(
        MetricsWriter writer,
        ControlAdvice control,
        MetricLabel[] labels
    )
    {
        writer.Gauge(
            "control_investment_rate",
            "The recommended investment a year in a control.",
            control.Rate,
            labels
        );
        writer.Gauge(
            "control_cost_rate",
            "The full cost a year of that investment.",
            control.CostRate,
            labels
        );
        writer.Gauge(
            "control_level",
            "The money invested in a control, less wear.",
            control.Level,
            labels
        );
        writer.Gauge(
            "control_spend",
            "The money invested in a control so far.",
            control.Spend,
            labels
        );
    }

    private static void WriteThreat(
        MetricsWriter writer,
        ThreatIntensity threat,
        double timesUsual,
        MetricLabel[] labels
    )
    {
        writer.Gauge(
            "threat_intensity",
            "A threat's attacks expected a year at this moment.",
            threat.Intensity,
            labels
        );
        writer.Gauge(
            "threat_times_usual",
            "A threat's attacks expected in the coming week, over a usual week's.",
            timesUsual,
            labels
        );
    }
}
