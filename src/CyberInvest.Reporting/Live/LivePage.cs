namespace CyberInvest.Reporting;

/// <summary>
/// The running agent's page. It holds no figures: its script asks <c>api/state</c> for them.
/// </summary>
internal static class LivePage
{
    public static string Html { get; } = Render();

    private static string Render()
    {
        string[] scripts =
        [
            "live-status.js",
            "live-figures.js",
            "live-charts.js",
            "live-portfolio.js",
            "live-entities.js",
            "live.js",
        ];
        var page = new Page("CyberInvest", "live.css", scripts) { MayCallServer = true };
        return page.Render(Reporting.Html.Trusted(Page.Asset("live.html")));
    }
}
