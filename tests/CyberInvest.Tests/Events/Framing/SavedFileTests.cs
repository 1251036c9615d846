using System.Text;
using CyberInvest.Events;

namespace CyberInvest.Tests.Events;

public sealed class SavedFileTests
{
    private const string Table = "time,signature\n2024-03-01,café\n2024-03-02,b\n";

    private static readonly string[] TwoDays = ["2024-03-01T00:00:00Z", "2024-03-02T00:00:00Z"];

    [Theory]
    [InlineData("2024-03-01\n\n2024-03-02")]
    [InlineData("Mar 1, 2024\nMar 2, 2024\n")]
    [InlineData("Attacks\n2024-03-01\n2024-03-02\n")]
    [InlineData("2024-03-01,scan\n2024-03-02,worm\n")]
    [InlineData(" Event  TIME ;loss\r\n2024-03-01;1,5\r\n;\r\n\r\n2024-03-02;2,5\r\n")]
    [InlineData("a,when\r1,2024-03-01\r2,2024-03-02\r")]
    [InlineData("sep=;\nx;date\n1,5;2024-03-01\n2,5;2024-03-02\n")]
    [InlineData(
        "Incident report,,\nExported,2024-04-01,\n,,\nwho,opened,why\na,2024-03-01,x\nb,2024-03-02,y\n"
    )]
    [InlineData("note\ttime\n\"two\nlines, \"\"quoted\"\"\"\t2024-03-01\n5\" disk\t2024-03-02\n")]
    [InlineData("time,a\n2024-03-01,x\n\uFEFFa,time\ny,2024-03-02\n")]
    [InlineData("Date,Time,what\n2024-03-01,00:00:00,a\n2024-03-02,12:00 AM,b\n")]
    [InlineData(
        "dueDate,dateAdded,count\n2024-04-01,2024-03-01,1709633732\n2024-04-02,2024-03-02,2\n"
    )]
    [InlineData("\0\0\0\0{\"time\":\"2024-03-01\"}\n\uFEFF{\"time\":\"2024-03-02\"}")]
    [InlineData("[{\"time\":\"2024-03-02\"},\n {\"time\":\"2024-03-01\"}]")]
    [InlineData(
        "{\n  \"time\": \"2024-03-01\",\n  \"tags\": [{\"at\": \"2020-01-01\"}]\n}\n{\n  \"time\": \"2024-03-02\"\n}\n"
    )]
    [InlineData(
        "{\"made\":\"2024-04-01\",\"reply\":{\"rows\":[{\"seen\":\"2024-03-01\"},{\"seen\":\"2024-03-02\"}]},\"more\":\"]}\"}"
    )]
    [InlineData(
        "{\"tables\":[{\"columns\":[{\"name\":\"a\"},{\"name\":\"time\"}],\"rows\":[[1,\"2024-03-01\"],[2,\"2024-03-02\"]]}]}"
    )]
    [InlineData("[\"2024-03-01\", 1709337600]")]
    [InlineData("Exported,2024-04-01\nwho,when\na,2024-03-01\nb,2024-03-02\n")]
    [InlineData("Datum;Uhrzeit\n29.02.2024;24:00\n02.03.2024;00:00\n")]
    [InlineData("Start Date,Start Time\n2024-02-29,24:00\n2024-03-02,00:00\n")]
    [InlineData(
        "[{\"seen\":\"2024-03-01\",\"notes\":[{\"at\":\"2020-01-01\"}]},{\"seen\":\"2024-03-02\",\"x\":-Infinity}]"
    )]
    [InlineData("\u001b[1;31m2024-03-01\u001b[0m\n# a comment\n\u001b[1m2024-03-02\n")]
    public void Each_layout_gives_the_same_two_attacks_from_a_file_or_a_message(string log)
    {
        Outcome[] outcomes = [Logs.FromFile(log), Logs.FromMessages([log])];
        foreach (var outcome in outcomes)
        {
            Assert.Equal(new RecordCounts(2, 0, 0, 0, 0, 0), outcome.Counts);
            Assert.Equal(TwoDays, outcome.Times);
        }
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Each_encoding_gives_the_same_text_packed_or_not(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)
            ?? Encoding.GetEncoding(codePage);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Table)];
        var options = new ReadOptions { Where = ["signature=CAFÉ"] };
        Outcome[] outcomes =
        [
            Logs.FromFile(bytes, options),
            Logs.FromFile(Logs.Gzip(bytes), options),
            Logs.FromMessages([Logs.Gzip(bytes)], options),
        ];
        foreach (var outcome in outcomes)
        {
            Assert.Equal("café", Assert.Single(outcome.Attacks).Signature);
        }
    }

    [Theory]
    [InlineData(
        "{\"time\":\"2024-03-01\"}\n{\"time\":\"2024-03-02\"}\n{\"time\":\"2024-0",
        3,
        "cut short"
    )]
    [InlineData(
        "03-01\",\"a\":1}\n{\"time\":\"2024-03-01\"}\n{\"time\":\"2024-03-02\"}\n",
        1,
        "no known format"
    )]
    [InlineData("{\"a\":\n{\"time\":\"2024-03-01\"}\n{\"time\":\"2024-03-02\"}\n", 1, "broken")]
    [InlineData("{\"time\":\"2024-03-01\"}{\"time\":oops}{\"time\":\"2024-03-02\"}", 1, "broken")]
    [InlineData(
        "[\n {\n  \"time\": \"2024-03-01\"\n },\n {\n  \"a\": ?,\n"
            + "  \"b\": {\"time\": \"2020-01-01\"}\n },\n {\n  \"time\": \"2024-03-02\"\n }\n]",
        5,
        "broken"
    )]
    [InlineData("[{\"time\":\"2024-03-01\"},{\"time\":\"2024-03-02\"},", 1, "cut short")]
    [InlineData(
        "{\"time\":\"2024-03-01\"}\n{\"created\":\"2020-01-01\"}\n{\"time\":\"2024-03-02\"}",
        2,
        "no time in 'time'"
    )]
    [InlineData("time,a,b\n2024-03-01,\"x\ny\",z\n2024-03-02,x,y\n2024-03-03,x", 5, "cut short")]
    [InlineData("time,a\n2024-03-01,x\n2024-03-03,x,y\n2024-03-02,x\n", 3, "3 cells")]
    [InlineData("time,a\n2024-03-03,\"x\n2024-03-01,x\n2024-03-02,x\n", 2, "never closed")]
    [InlineData("2024-13-45\n2024-03-01\n2024-03-02\n", 1, "no known format")]
    [InlineData("a,date\nx,soon\ny,2024-03-01\nz,2024-03-02\n", 2, "'soon' in date is not a time")]
    public void One_bad_record_is_rejected_by_line_and_costs_no_other(
        string log,
        int line,
        string cause
    )
    {
        var outcome = Logs.FromFile(log);

        Assert.Equal(TwoDays, outcome.Times);
        Assert.Equal((line, 1), (outcome.Rejection.Position, outcome.Rejection.Count));
        Assert.Contains(cause, outcome.Rejection.Reason);
        Assert.Contains($"line {line}: ", Logs.Refusal(log, new() { Strict = true }));
    }

    [Theory]
    [InlineData("", "no records")]
    [InlineData("time,source\n", "no records")]
    [InlineData("hello\nworld\n", "no record could be read")]
    [InlineData("a,b\n1,2\n", "TimeField. The record has: a, b")]
    [InlineData("red date,blue date\n2024-03-01,2024-03-02\n", "TimeField")]
    [InlineData(
        "red day,blue day\n,2024-03-02\n2024-03-03,2024-03-04\n2024-03-03,2024-03-04\n2024-03-01,2024-03-03\n",
        "TimeField"
    )]
    [InlineData("name,dueDate\na,2024-03-01\n", "TimeField")]
    [InlineData(
        "{\"a\":[{\"time\":\"2024-03-01\"}],\"b\":[{\"time\":\"2024-03-02\"}]}",
        "both 'a' and 'b'"
    )]
    [InlineData(
        "{\"seen\":\"2024-03-01\",\"notes\":[{\"at\":\"2020-01-01\"}]}",
        "both 'seen' and the list 'notes'"
    )]
    [InlineData(
        "[{\"time\":\"2024-03-01\"},{\"time\":?},{\"time\":\"2024-03-02\"}]",
        "cannot be told apart"
    )]
    [InlineData("name,Breach Date\na,45352\n", "spreadsheet's day number")]
    [InlineData("BZh91AY&SY", "bzcat")]
    [InlineData("PK\u0003\u0004 not a workbook", "Excel")]
    public void A_file_that_is_unreadable_or_ambiguous_is_refused_with_its_remedy(
        string log,
        string remedy
    ) => Assert.Contains(remedy, Logs.Refusal(log));

    [Fact]
    public void A_broken_byte_spoils_only_itself_and_is_noted()
    {
        var outcome = Logs.FromFile([.. "time,signature\n2024-03-01,café "u8, 0x93, .. "\n"u8]);

        Assert.Equal("café “", outcome.Attacks[0].Signature);
        Assert.Contains("Windows-1252", Assert.Single(outcome.Files[0].Notes));
    }

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_refused_and_joined_ones_are_read_whole()
    {
        var packed = Logs.Gzip(Encoding.UTF8.GetBytes(Table));

        for (var length = 2; length < packed.Length; length++)
        {
            Assert.Contains(
                "cut short",
                Assert.Throws<InvalidDataException>(() => Logs.FromFile(packed[..length])).Message
            );
        }

        Assert.Equal(2, Logs.FromFile([.. packed, 0, 0, 0]).Counts.Attacks);
        Assert.Equal(4, Logs.FromFile([.. packed, .. packed]).Counts.Attacks);
    }

    [Fact]
    public void A_message_that_is_no_row_leaves_the_header_in_force()
    {
        var outcome = Logs.FromMessages([
            "no time, sorry",
            "seen;source",
            "a date, maybe",
            "2024-03-01;a",
            "",
            "2024-03-02;b",
        ]);

        Assert.Equal(TwoDays, outcome.Times);
        Assert.Equal(2, outcome.Counts.Rejected);
    }

    [Fact]
    public void A_workbook_gives_the_dates_in_its_cells_and_passes_over_a_sheet_of_notes()
    {
        static string Words(string text) => $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>";
        var outcome = Logs.FromFile(
            Workbooks.OfXml(
                $"<row>{Words("Read me")}</row>",
                $"<row>{Words("Breaches")}</row><row>{Words("Reported")}{Words("Source")}</row>"
                    + $"<row><c s=\"1\"><v>45352</v></c>{Words("a, \"b\"")}</row><row><c s=\"1\"><v>45353.5</v></c></row>"
            )
        );

        Assert.Equal(["2024-03-01T00:00:00Z", "2024-03-02T12:00:00Z"], outcome.Times);
        Assert.Equal(("a, \"b\"", 0), (outcome.Attacks[0].Source, outcome.Counts.Rejected));
        Assert.Contains(outcome.Files[0].Notes, note =>
            note.StartsWith("passed over the sheet 's0'", StringComparison.Ordinal)
        );
    }
}
