namespace CyberInvest.Reporting;

/// <summary>A chapter of the report.</summary>
internal sealed record Section(string Id, string Title, params Html[] Body)
{
    public Html Link => Html.Of($"""<a href="#{Id}">{Title}</a>""");

    public Html ToHtml() => Html.Of($"""<section id="{Id}"><h2>{Title}</h2>{Body}</section>""");
}
