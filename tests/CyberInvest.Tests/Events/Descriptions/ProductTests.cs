using CyberInvest.Events;

namespace CyberInvest.Tests.Events;

/// <summary>
/// Each line of products.txt is "format class source record". The record is an attack at Noon, or
/// is ignored when its class is "-".
/// </summary>
public sealed class ProductTests
{
    private const string Noon = "2024-03-05T12:00:00Z";

    private static readonly string[] Lines = File.ReadAllLines(Paths.Data("events/products.txt"));

    public static TheoryData<int> LineNumbers => [.. Enumerable.Range(1, Lines.Length)];

    [Theory]
    [MemberData(nameof(LineNumbers))]
    public void A_product_s_record_is_judged_alike_in_each_of_its_forms(int line)
    {
        var cells = Lines[line - 1].Split(' ', 4);
        var options = new ReadOptions { Classifies = true };

        var file = Logs.FromFile(cells[3], options);
        var message = Logs.FromMessages([cells[3]], options);

        Assert.Equal([cells[0]], file.Files[0].Formats);
        Assert.Equal(file.Attacks, message.Attacks);
        if (cells[1] == "-")
        {
            Assert.Equal(1, message.Counts.Ignored);
            Assert.Empty(file.Attacks);
            return;
        }

        Assert.Equal([Noon], file.Times);
        Assert.Equal(cells[1], message.Readings[0].Details.Class);
        Assert.Equal(cells[2], file.Attacks[0].Source ?? "-");
    }

    [Fact]
    public void Every_built_in_description_is_valid_indexed_by_its_own_keys_and_tested()
    {
        var manual = File.ReadAllText(Paths.Repository("docs/formats.md"));
        foreach (var format in FormatCatalog.BuiltIn.Formats)
        {
            Assert.Equal(
                format.Description.Match.Select(tests => tests[0].Path),
                format.Keys.Select(key => key.Path)
            );
            Assert.Contains(Lines, line => line.Split(' ')[0] == format.Name);
            Assert.Contains($"| `{format.Name}` |", manual);
        }
    }

    [Theory]
    [InlineData("time,action,source,rule\n2024-03-05,allow,a,r")]
    [InlineData("time,type,subtype,priority,category\n2024-03-05,event,x,1,c")]
    [InlineData("Date,IncidentNumber,Title,Severity\n2024-03-05,7,t,Informational")]
    [InlineData("""{"time":"2024-03-05","vendor":"Cisco","eventType":"x","output":"y"}""")]
    public void An_incident_list_with_a_product_s_column_stays_native(string text)
    {
        var outcome = Logs.FromFile(text);

        Assert.Equal([NativeRecords.Name], outcome.Files[0].Formats);
        Assert.Single(outcome.Attacks);
    }

    [Theory]
    [InlineData("eventType=user.account.lock", "user.account.lock")]
    [InlineData("eventType=user.session.start", "user.session.start")]
    [InlineData("outcome.result=SUCCESS", "user.session.start")]
    public void A_condition_replaces_only_the_rule_that_goes_by_its_field(string where, string type)
    {
        const string Log = """
            {"published":"2024-03-05","eventType":"user.session.start",
             "outcome":{"result":"SUCCESS"}}
            {"published":"2024-03-05","eventType":"user.session.start",
             "outcome":{"result":"FAILURE"}}
            {"published":"2024-03-05","eventType":"user.account.lock",
             "outcome":{"result":"FAILURE"}}
            """;

        var outcome = Logs.FromFile(Log, new ReadOptions { Where = [where] });

        Assert.Equal(type, Assert.Single(outcome.Attacks).Signature);
    }

    [Fact]
    public void One_VPN_attempt_that_Cisco_logs_twice_counts_once()
    {
        const string Log = """
            Mar 05 2024 12:00:00: %ASA-6-113005: Rejected : user = ann : user IP = 192.0.2.1
            Mar 05 2024 12:00:00: %ASA-6-716039: Group <G> User <ann> IP <192.0.2.1> rejected
            Mar 05 2024 12:00:00: %ASA-6-113005: Rejected : user = bob : user IP = 192.0.2.1
            """;

        Assert.Equal(2, Logs.FromFile(Log).Attacks.Count);
    }

    [Fact]
    public void Named_lists_are_all_read_from_a_document_longer_than_a_record()
    {
        const int Items = 5000;
        var padding = new string('x', 2 * Limits.RecordBytes / Items);
        var messages = Enumerable
            .Range(0, Items)
            .Select(id =>
                $$"""{"GUID":"{{id}}","messageTime":"{{Noon}}","subject":"{{padding}}"}"""
            );
        var document = $$"""
            {"messagesBlocked": [{{string.Join(',', messages)}}], "page": {"next": null},
             "clicksPermitted": [{"id":"c","GUID":"0","clickTime":"{{Noon}}"}]}
            """;

        Assert.Equal(Items + 1, Logs.FromFile(document).Attacks.Count);
    }

    [Fact]
    public void A_document_of_named_lists_that_is_cut_short_says_so()
    {
        const string Document = $$"""
            {"messagesBlocked":[{"GUID":"a","messageTime":"{{Noon}}"}],"clicksBl
            """;

        var outcome = Logs.FromMessages([Document]);

        Assert.Single(outcome.Attacks);
        Assert.Contains("cut short", outcome.Rejection.Reason);
    }
}
