using CyberInvest.Model;

namespace CyberInvest.Tests.Model;

public sealed class PortfolioFileTests
{
    private const string Small = """
        [economics]
        horizon_years = 3
        [threats.mail]
        where = ["signature~phish"]
        incidents_per_year = 1.2
        loss = { low = 15, high = 600 }
        [threats.mail.attacks]
        baseline = 60
        excited_by = [
          { threat = "mail", decay = 10, jump = 5 },
          { threat = "web", decay = 20, jump = 2 },
        ]
        [threats.web]
        incidents_per_year = 0.5
        loss = { median = 120, p95 = 2500 }
        attacks = { baseline = 100, excited_by = [{ threat = "mail", decay = 4, jump = 1, initial = 7 }] }
        [threats.theft]
        incidents_per_year = 6
        loss = { mean = 4, variance = 30 }
        [controls.mfa]
        half_cost = 15
        depreciation = 0.3
        stops = { mail = 0.4 }
        [insurance.small]
        deductible = 50
        limit = 1000
        premium = 210
        """;

    [Theory]
    [InlineData("paper")]
    [InlineData("register")]
    [InlineData("insured")]
    [InlineData("campaign")]
    [InlineData("quiet")]
    [InlineData("budget")]
    public void The_canonical_text_reads_back_exactly(string name)
    {
        var original = PortfolioFile.Load(Paths.Data($"reference/portfolio/{name}.toml"));
        var text = PortfolioFile.Write(original);
        var again = Parse(text);

        Assert.Equal(text, PortfolioFile.Write(again));
        Assert.Equal(original.Economics, again.Economics);
        Assert.Equal(original.Risk, again.Risk);
        Assert.Equal<InsuranceOffer>(original.Insurance, again.Insurance);
        Assert.Equal<ExcitationTerm>(original.Attacks.Terms, again.Attacks.Terms);
        Assert.Equal(original.Threats.Select(t => t.Loss), again.Threats.Select(t => t.Loss));
        Assert.Equal(original.InitialLevels, again.InitialLevels);
    }

    [Fact]
    public void Initial_and_usual_default_to_their_long_run_means()
    {
        var portfolio = Parse(Small);

        // mail = 60 + mail/2 + web/10 and web = 100 + mail/4.
        const double Mail = 70 / 0.475;
        const double Web = 100 + (Mail / 4);
        Near.Relative(Mail, portfolio.UsualRates[0], 1e-14);
        Near.Relative(Web, portfolio.UsualRates[1], 1e-14);
        var start = portfolio.Attacks.Intensities(portfolio.Attacks.InitialExcitation);
        Near.Relative(Mail, start[0], 1e-14);
        Assert.Equal(107, start[1]);
    }

    [Fact]
    public void A_threat_without_attacks_has_no_feed_and_steady_incidents()
    {
        var portfolio = Parse(Small);

        Assert.Equal(0, portfolio.Attacks.LongRunRates[2]);
        Assert.Equal(6, portfolio.IncidentRate(2, intensity: 0, SmallVector.Of(50)));
    }

    [Fact]
    public void Incidents_follow_the_feed_and_the_levels()
    {
        var portfolio = Parse(Small);

        var incidents = portfolio.IncidentRate(0, 2 * portfolio.UsualRates[0], SmallVector.Of(15));

        Near.Relative(1.2 * 2 * 0.8, incidents, 1e-14);
    }

    [Theory]
    [InlineData("mail = 0.4", "mial = 0.4", 23, "unknown threat 'mial'", "mail, web, theft")]
    [InlineData("threat = \"web\"", "threat = \"wb\"", 11, "unknown threat 'wb'", "Correct")]
    [InlineData("threat = \"web\"", "threat = \"theft\"", 11, "has no attacks", "baseline")]
    [InlineData("mail = 0.4", "mail = 40", 23, "out of range", "65% is 0.65")]
    [InlineData("mail = 0.4", "mail = { low = 0.5, high = 1.2 }", 23, "out of range", "0 to 1")]
    [InlineData("mail = 0.4", "mail = 0.4, mail = 0.5", 23, "twice", "Keep one")]
    [InlineData("low = 15", "low = 700", 6, "low = 700 is above high = 600", "Swap")]
    [InlineData("p95 = 2500", "p95 = 100", 15, "is above p95", "Swap")]
    [InlineData("high = 600", "p95 = 600", 6, "unknown key 'p95'", "low, high")]
    [InlineData("{ low = 15, high = 600 }", "50", 6, "loss must be", "90% interval")]
    [InlineData("jump = 5", "jump = 10", 10, "explosive", "Lower the jumps")]
    [InlineData("jump = 1,", "jump = 21,", 16, "explosive", "through other threats")]
    [InlineData("half_cost = 15", "half_cost = nan", 21, "out of range", "above 0")]
    [InlineData("half_cost = 15", "half_cost = inf", 21, "out of range", "above 0")]
    [InlineData("half_cost = 15", "half_cost = \"15\"", 21, "without quotes", "above 0")]
    [InlineData("half_cost = 15", "halfcost = 15", 21, "unknown key 'halfcost'", "half_cost")]
    [InlineData("depreciation = 0.3", "", 20, "depreciation is missing", "Add it")]
    [InlineData("[threats.theft]", "[threats.web]", 17, "twice", "Keep one")]
    [InlineData("[threats.theft]", "[threats.\"a\\nb\"]", 17, "'a\\u000ab' cannot be", "printable")]
    [InlineData("[threats.theft]", "[threats.\"\"]", 17, "cannot be a name", "printable")]
    [InlineData("[threats.theft]", "[threat.theft]", 17, "unknown key 'threat'", "threats")]
    [InlineData("[controls.mfa]", "[[controls.mfa]]", 20, "not a table", "header")]
    [InlineData("[controls.mfa]", "[breach]", 20, "paper's model", "[controls.NAME]")]
    [InlineData("signature~phish", "phish", 4, "not a condition", "FIELD=VALUE")]
    [InlineData("signature~phish", "@records=all", 4, "only chooses", "[events]")]
    [InlineData("insurance.small", "insurance.none", 24, "without insurance", "Rename")]
    [InlineData("premium = 210", "premium = 210\nloading = 1", 28, "one price", "premium")]
    [InlineData(
        "variance = 30 }",
        "variance = 30 }\nattacks.baseline = 0",
        20,
        "never gives",
        "above 0"
    )]
    public void A_wrong_file_gets_its_line_the_cause_and_the_remedy(
        string right,
        string wrong,
        int line,
        string cause,
        string remedy
    )
    {
        var message = Refusal(Small.Replace(right, wrong, StringComparison.Ordinal));

        Assert.StartsWith($"p.toml, line {line}: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Contains(remedy, message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_portfolio_may_be_as_large_as_its_limits_and_no_larger()
    {
        static string Sized(int threats, int controls) =>
            "economics.horizon_years = 1\n"
            + string.Concat(
                Enumerable
                    .Range(0, threats)
                    .Select(n =>
                        $"threats.t{n} = {{ incidents_per_year = 1, loss = {{ low = 1, high = 2 }} }}\n"
                    )
            )
            + string.Concat(
                Enumerable
                    .Range(0, controls)
                    .Select(n =>
                        $"controls.c{n} = {{ half_cost = 1, depreciation = 1, stops = {{ t0 = 0.5 }} }}\n"
                    )
            );

        var largest = Parse(Sized(100, 100));

        Assert.Equal(100, largest.Threats.Length);
        Assert.Equal(100, largest.Controls.Length);
        Assert.Contains(
            "line 102: [threats] may hold at most 100",
            Refusal(Sized(101, 0)),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "line 103: [controls] may hold at most 100",
            Refusal(Sized(1, 101)),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("ET SCAN \"Nmap\" \\ #1")]
    [InlineData("10.0.0.1")]
    [InlineData("<b>Größe</b> 🎣")]
    public void Any_printable_name_survives_writing(string name)
    {
        var portfolio = Parse(Small);
        var renamed = portfolio with
        {
            Threats = portfolio.Threats.SetItem(2, portfolio.Threats[2] with { Name = name }),
        };
        var guessed = renamed with { Guesses = [FigurePath.Of("threats", name, "loss")] };

        var again = Parse(PortfolioFile.Write(guessed));

        Assert.Equal(name, again.Threats[2].Name);
        Assert.Equal<string>(guessed.Guesses, again.Guesses);
    }

    [Fact]
    public void Guesses_are_found_by_their_comments_and_survive_writing()
    {
        var text = Small
            .Replace("= 1.2", "= 1.2  # Guess: no data", StringComparison.Ordinal)
            .Replace(
                "{ mail = 0.4 }",
                "{ mail = 0.4, web = 0.1 } # placeholder",
                StringComparison.Ordinal
            )
            .Replace(
                "half_cost = 15",
                "half_cost = 15  # no longer a guess",
                StringComparison.Ordinal
            );
        string[] expected =
        [
            "controls.mfa.stops.mail",
            "controls.mfa.stops.web",
            "threats.mail.incidents_per_year",
        ];

        var portfolio = Parse(text);

        Assert.Equal(expected, portfolio.Guesses);
        Assert.Equal(expected, Parse(PortfolioFile.Write(portfolio)).Guesses);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void Replacing_the_attacks_keeps_the_comments_and_all_else(string lineEnd)
    {
        var text = ("# Ours.\n" + Small)
            .Replace("baseline = 60", "baseline = 60 # from 2024", StringComparison.Ordinal)
            .Replace("= 1.2", "= 1.2  # guess", StringComparison.Ordinal)
            .ReplaceLineEndings(lineEnd);
        var fitted = Refitted(Parse(text));
        var notes = fitted.Threats.ToLookup(threat => threat.Name, _ => "found\n[risk]");

        var edited = PortfolioFile.ReplaceAttacks(text, fitted, notes);

        Assert.Equal(PortfolioFile.Write(fitted), PortfolioFile.Write(Parse(edited)));
        Assert.StartsWith($"# Ours.{lineEnd}", edited, StringComparison.Ordinal);
        Assert.Contains("# from 2024", edited, StringComparison.Ordinal);
        Assert.Contains("stops = { mail = 0.4 }", edited, StringComparison.Ordinal);
        Assert.Equal(edited, PortfolioFile.ReplaceAttacks(edited, fitted, notes));
    }

    [Theory]
    [InlineData("[threats]\na = { incidents_per_year = 1, loss = { low = 1, high = 2 } } # ours")]
    [InlineData(
        "[threats]\na.incidents_per_year = 1 # ours\na.attacks.baseline = 5\na.loss = { low = 1, high = 2 }"
    )]
    [InlineData(
        "[threats.a.attacks]\nbaseline = 5 # ours\n[threats.b]\nincidents_per_year = 1\nloss = { low = 1, high = 2 }\n[threats.a]\nincidents_per_year = 1\nloss = { low = 1, high = 2 }"
    )]
    [InlineData(
        "[threats.a]\nincidents_per_year = 1\nloss = { low = 1, high = 2 }\n[threats.a.attacks]\nbaseline = 5\n[[threats.a.attacks.excited_by]]\nthreat = 'a' # ours\ndecay = 2\njump = 1"
    )]
    public void Attacks_are_replaced_however_the_threats_are_spelled(string threats)
    {
        var text = "[economics]\nhorizon_years = 1\n" + threats;
        var fitted = Refitted(Parse(text));

        var edited = PortfolioFile.ReplaceAttacks(text, fitted);

        Assert.Equal(PortfolioFile.Write(fitted), PortfolioFile.Write(Parse(edited)));
        Assert.Contains("# ours", edited, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Europe/Berlin", "Europe/Berln", "is not a zone")]
    [InlineData("monday = [1.5, ", "monday = [", "list of 24 factors")]
    [InlineData("monday = [1.5, ", "monday = [0, ", "out of range")]
    [InlineData("monday = [1.5, ", "monday = [50, ", "must average 1")]
    public void A_wrong_rhythm_is_refused(string right, string wrong, string cause)
    {
        var text = PortfolioFile.Write(Refitted(Parse(Small)));

        var message = Refusal(text.Replace(right, wrong, StringComparison.Ordinal));

        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void Only_a_threats_table_makes_a_portfolio_and_the_papers_reader_refuses_one()
    {
        Assert.True(PortfolioFile.IsPortfolio(Small));
        Assert.True(PortfolioFile.IsPortfolio("\"threats\".a.loss = 1"));
        Assert.False(
            PortfolioFile.IsPortfolio("# [threats]\n" + File.ReadAllText(Paths.StandardModel))
        );

        var error = Assert.Throws<InvalidDataException>(() => ModelFile.Parse(Small, "p.toml"));
        Assert.Contains("portfolio", error.Message, StringComparison.Ordinal);
    }

    private static Portfolio Parse(string text) => PortfolioFile.Parse(text, "p.toml");

    private static string Refusal(string text) =>
        Assert.Throws<InvalidDataException>(() => Parse(text)).Message;

    private static Portfolio Refitted(Portfolio portfolio)
    {
        var factors = Enumerable
            .Range(0, WeeklyRhythm.HoursInWeek)
            .Select(hour => hour % 2 == 0 ? 1.5 : 0.51);
        var attacks = new ThreatAttacks(Baseline: 1.0 / 3)
        {
            ExcitedBy = [new ExcitedBy(portfolio.Threats[0].Name, Decay: 3e17, Jump: 1e-7)],
            Rhythm = new WeeklyRhythm("Europe/Berlin", factors),
        };
        return portfolio with
        {
            Threats = [.. portfolio.Threats.Select(threat => threat with { Attacks = attacks })],
        };
    }
}
