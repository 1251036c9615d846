namespace CyberInvest.Reporting;

/// <summary>
/// The running agent's page. It holds no figures: its script asks <c>api/state</c> for them.
/// </summary>
internal static class LivePage
{
    public static string Html { get; } =
        Page.Render(
            "live",
            "CyberInvest",
            Reporting.Html.Trusted(Page.Asset("live.html")),
            callsHome: true
        );
}
