using System.Text;
using CyberInvest.Model;

namespace CyberInvest.Tests.Cli;

public sealed class InitFromRegisterTests : IDisposable
{
    private const string Header = "Name,Frequency,Low,High\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("T1,\"Theft, of data\",0.10,100000,1000000", "$")]
    [InlineData("Theft,0.1,1e5,1e6,,\r\n\r\n", "$")]
    [InlineData("Identifier,Name,Probability,Low_loss,High_loss\nT1,Theft,.1,100000,1000000", "$")]
    [InlineData(
        "\uFEFFOur risks\n\nOwner,HighLoss,LowLoss,Likelihood,Scenario\nIT,\"$1,000,000\",$100K,10%,Theft\nTotal,5,5,5,",
        "$"
    )]
    [InlineData("sep=;\nRisk;Frequency;Min;Max\nTheft;0,1;100.000,00 €;1 000 000 €", "€")]
    [InlineData(
        "Threat\tLikelihood (1-5)\tEvents per year\tLow (GBP)\tHigh (GBP)\nTheft\t3\t0.1\t100,000\t1m",
        "£"
    )]
    [InlineData(
        "Name,Chance (%),Lower bound,Upper bound,Treatment\nTheft,10,100000,1000000,Accept",
        "$"
    )]
    [InlineData("Name,Frequency per quarter,Low,High\nTheft,0.025,100000,1000000", "$")]
    public void A_register_gives_riskquants_expected_loss_however_it_is_laid_out(
        string text,
        string unit
    )
    {
        var portfolio = Import(Encoding.UTF8.GetBytes(text), out _);

        var threat = Assert.Single(portfolio.Threats);
        Assert.StartsWith("Theft", threat.Name, StringComparison.Ordinal);
        Assert.Equal(unit, portfolio.Economics.Unit);
        Near.Relative(40_400.128269457, threat.IncidentsPerYear.Mean * threat.Loss.Mean, 1e-12);
    }

    [Fact]
    public void A_heading_may_give_the_unit_and_the_frequency_may_be_an_interval()
    {
        const string Text =
            "Name,Frequency low,Frequency high,Low (kEUR),High (kEUR)\nTheft,1,4,100,2M";

        var portfolio = Import(Encoding.Unicode.GetBytes(Text), out _);

        Assert.Equal("k€", portfolio.Economics.Unit);
        Assert.Equal(Uncertain.Amount(1, 4), portfolio.Threats[0].IncidentsPerYear);
        Assert.Equal(LossLaw.FromInterval(100, 2000), portfolio.Threats[0].Loss);
    }

    [Fact]
    public void A_legacy_code_page_is_read_as_western_with_a_note()
    {
        var portfolio = Import(
            Encoding.Latin1.GetBytes("Risk,Frequency,5%,95%\nVol de données,1,1,2"),
            out var output
        );

        Assert.Equal("Vol de données", portfolio.Threats[0].Name);
        Assert.Contains("Windows-1252", output, StringComparison.Ordinal);
    }

    [Fact]
    public void Quantrrs_experts_are_averaged_for_todays_state_without_their_blanks()
    {
        var workbook = Workbooks.OfText(
            "Risk|Description\nBreach|Data is stolen",
            "Treatment|Risk|Expert|Frequency (per yer)|Low (5%)|High (95%)|Most Likely\n"
                + "None|Breach|A|0.25|1000|50000|9000\n"
                + "None|Breach|B|0.75|||\n"
                + "None|Outage|A|1.125|10|20|15\n"
                + "None|Breach|C||3000|150000|9000\n"
                + "MFA|Breach|A|0.01|1|2|1"
        );

        var portfolio = Import(workbook, out var output);

        Assert.Equal(["Breach", "Outage"], portfolio.Threats.Select(threat => threat.Name));
        Assert.Equal(
            [0.5, 1.125],
            portfolio.Threats.Select(threat => threat.IncidentsPerYear.Mean)
        );
        Assert.Equal(LossLaw.FromInterval(2000, 100_000), portfolio.Threats[0].Loss);
        Assert.Contains("(MFA)", output, StringComparison.Ordinal);
    }

    [Fact]
    public void Odd_and_repeated_names_stay_text_and_no_row_is_lost_in_silence()
    {
        const string Name = "\"a\"\"]\n[risk] # guess\u001b\"";
        var text = $"{Header}{Name},1,1,2\n{Name},2,1,2\nNot judged yet,,,\nWide,1,1,300\n";

        var portfolio = Import(Encoding.UTF8.GetBytes(text), out var output);

        Assert.Equal(
            ["a\"] [risk] # guess\\u001b", "a\"] [risk] # guess\\u001b (2)", "Wide"],
            portfolio.Threats.Select(threat => threat.Name)
        );
        Assert.Empty(portfolio.Guesses);
        Assert.DoesNotContain('\u001b', output);
        Assert.Contains("line 6 (Not judged yet)", output, StringComparison.Ordinal);
        Assert.Contains("'Wide' has a very wide interval", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Header + "A,1,1,2\nB,1,9,2", "line 3: the low loss is above")]
    [InlineData(Header + "A,often,1,2", "line 2: 'often' under 'Frequency' is not a number")]
    [InlineData(Header + "A,1,-1,2", "line 2: '-1' under 'Low' is not a number")]
    [InlineData(Header + "A,1,0,2", "line 2: '0' under 'Low' must be a sum above 0")]
    [InlineData(Header + "A,1,,2", "line 2: 'A' has no figure under 'Low'")]
    [InlineData(Header + ",1,1,2", "line 2: this row has figures and no name")]
    [InlineData(Header + "A,1,1,500,2000", "line 2: this row has more cells")]
    [InlineData(Header + "A,1,$1,€2", "line 2: '€2' under 'High' is in €")]
    [InlineData(
        "Name;Frequency;Low;High\nA;1;1.000;50.000",
        "line 2: '1.000' under 'Low' could have"
    )]
    [InlineData(
        "Name;Frequency;Low;High\nA;0.5;1,5;50",
        "line 2: '1,5' under 'Low' marks its decimals"
    )]
    [InlineData("Name,Likelihood,Low,High\nA,4,1,2", "line 2: '4' under 'Likelihood' is above 1")]
    [InlineData(
        "Name,Frequency (years between),Low,High\nA,4,1,2",
        "not a number of incidents a year"
    )]
    [InlineData("Name,Frequency,Low (P10),High (P90)\nA,4,1,2", "not an end of a 90% interval")]
    [InlineData("Name,Frequency,Annual low,Annual high\nA,4,1,2", "not the loss in one incident")]
    [InlineData("Name,Frequency,Low (k$),High (M$)\nA,4,1,2", "not in the unit of the low loss")]
    [InlineData(
        "Name,Frequency,Inherent low,Residual low,High\nA,4,1,1,2",
        "could be the low loss"
    )]
    [InlineData("Risk,Expert,Treatment,Frequency,Low,High\nA,B,MFA,1,1,2", "treatment None")]
    [InlineData("T1,Theft,\"$40,400\"", "no risk register was found")]
    [InlineData(Header, "no risk has figures")]
    public void A_doubtful_register_is_refused_and_nothing_is_written(string text, string cause)
    {
        var path = _folder.Write("risks", text);

        var message = Tool.Run("init", _folder["out"], "--from", path).Refusal();

        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.False(Directory.Exists(_folder["out"]));
    }

    private Portfolio Import(byte[] register, out string output)
    {
        var path = _folder.Write("risks", register);
        output = Tool.Run("init", _folder.Root, "--from", path).Succeeded().Output;
        return PortfolioFile.Load(_folder["model.toml"]);
    }
}
