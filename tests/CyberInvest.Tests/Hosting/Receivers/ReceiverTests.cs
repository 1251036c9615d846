using System.Text;
using System.Text.Json;
using CyberInvest.Agent;
using CyberInvest.Hosting;

namespace CyberInvest.Tests.Hosting;

/// <summary>The form of each request. None is sent.</summary>
public sealed class ReceiverTests
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UnixEpoch;

    [Fact]
    public void A_name_cannot_mention_or_link_in_a_chat()
    {
        const string Name = "<!channel> @all [x](http://h)";

        using var request = RequestTo(new Webhook("http://127.0.0.1:1/"), Name);

        using var body = JsonDocument.Parse(
            request.Content!.ReadAsStream(TestContext.Current.CancellationToken)
        );
        Assert.Equal(Name, body.RootElement.Text("entity"));
        Assert.Equal("[??channel? ?all ?x??http???h?] cluster", body.RootElement.Text("text"));
    }

    [Theory]
    [InlineData("", "/api/v2/alerts")]
    [InlineData("/behind%20a/proxy/?key=1", "/behind%20a/proxy/api/v2/alerts?key=1")]
    [InlineData("/api/v2/alerts", "/api/v2/alerts")]
    public void An_Alertmanager_is_posted_to_at_its_API(string given, string posted)
    {
        using var request = RequestTo(new Alertmanager($"http://127.0.0.1:1{given}"));

        Assert.Equal($"http://127.0.0.1:1{posted}", request.RequestUri!.AbsoluteUri);
        Assert.Null(request.Headers.Authorization);
    }

    [Theory]
    [InlineData("me:s3cret", "me:s3cret")]
    [InlineData("me:p%40ss%25", "me:p@ss%")]
    [InlineData("me", "me:")]
    [InlineData(":s3cret", ":s3cret")]
    public void Credentials_in_the_URL_are_sent_as_Basic(string inUrl, string sent)
    {
        var url = $"http://{inUrl}@127.0.0.1:1";
        var expected = "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes(sent));

        using var toWebhook = RequestTo(new Webhook(url));
        using var toAlertmanager = RequestTo(new Alertmanager(url));

        Assert.Equal(expected, toWebhook.Headers.Authorization?.ToString());
        Assert.Equal(expected, toAlertmanager.Headers.Authorization?.ToString());
    }

    private static HttpRequestMessage RequestTo(Receiver receiver, string entity = "e")
    {
        var alert = new Alert("a", AlertKind.Cluster, AlertState.Opened, Now, entity);
        return receiver.CreateRequest([new Notification(alert, "cluster")], Now);
    }
}
