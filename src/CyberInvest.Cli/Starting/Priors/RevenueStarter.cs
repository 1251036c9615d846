using CyberInvest.Model;
using CyberInvest.Text;
using static CyberInvest.Cli.Starting.StarterText;

namespace CyberInvest.Cli.Starting;

/// <summary>Writes a starter portfolio for a firm from published figures.</summary>
internal sealed class RevenueStarter
{
    private const string Unit = "k$";

    private const string InsuranceGuide = """
        Optional: weigh large losses more than their size.
        [risk]
        bearable_loss = 1000   # what you keep of one incident, beyond this,
        excess_weight = 3      # counts three times

        Optional: offers of insurance, which `plan` compares. Ask for real quotes. US insurers paid
        out 42% to 67% of premia in 2020 to 2024, so expect a premium of about 1.5 to 2.4 times the
        expected payout. A quote below its expected payout suggests that the losses above are too
        heavy, or that the cover is narrower than it seems.
        [insurance.quote]
        deductible = 50
        limit = 2000
        premium = 90
        """;

    private readonly StarterText _text = new();
    private readonly Firm _firm;
    private readonly Basis _basis;
    private readonly FirmRisk _risk;

    private RevenueStarter(Firm firm, Basis basis)
    {
        _firm = firm;
        _basis = basis;
        _risk = FirmRisk.Of(firm, basis);
    }

    public static StarterModel For(Firm firm, Basis basis) =>
        new RevenueStarter(firm, basis).Write();

    private StarterModel Write()
    {
        List<string> notes = [.. Notes()];
        WriteHeading(notes);
        WriteEconomics();
        WriteThreats();
        WriteControls();
        _text.Blank();
        _text.Comment(InsuranceGuide);
        return new StarterModel(_text.ToString(), notes);
    }

    private IEnumerable<string> Notes()
    {
        var otherBasis = _basis == Basis.Iris ? Basis.Coalition : Basis.Iris;
        var other = FirmRisk.Of(_firm, otherBasis);
        yield return $"{_risk.Report} gives this firm an expected loss of "
            + $"{Figures.Money(_risk.ExpectedLoss, Unit)} a year, and {other.Report} gives "
            + $"{Figures.Money(other.ExpectedLoss, Unit)} (--basis "
            + $"{otherBasis.ToString().ToLowerInvariant()}). IRIS counts incidents that became "
            + "public, and Coalition counts its own clients' claims. Try both.";
        yield return "Both describe firms that already have ordinary defences, "
            + "so the advice is for spending on top of those.";

        var uncut =
            _risk.IncidentsPerYear * (_risk.Loss with { MaxLoss = double.PositiveInfinity }).Mean;
        yield return "The worst incidents carry much of the expected loss, so max_loss matters. "
            + "It is set to a year's revenue; without it the expected loss would be "
            + $"{Figures.Money(uncut, Unit)}.";
        if (_firm.Sector is not null)
        {
            yield return "The sector's factor is IRIS's. Multiplying it with a figure by revenue "
                + "may count the firm's size twice.";
        }
    }

    private void WriteHeading(IEnumerable<string> notes)
    {
        var sector = _firm.Sector is null ? "" : $", in the sector {_firm.Sector}";
        _text.Paragraph(
            $"A starter portfolio for a firm with ${Figures.Rounded(_firm.Revenue)} of "
                + $"revenue{sector}. Time is in years, and money in thousands of dollars."
        );
        _text.Comment("");
        _text.Paragraph(
            "Each figure names its source or is marked as a guess. When you have put in your own "
                + "figure, delete the mark: results say how many are left. {low, high} is a "
                + "90% interval. Published figures were read in text copies of the reports, so "
                + "check those that you quote."
        );
        foreach (var note in notes)
        {
            _text.Comment("");
            _text.Paragraph(note);
        }
    }

    private void WriteEconomics()
    {
        _text.Blank();
        _text.Table("economics");
        _text.Pair(TomlPair.Of("unit", Unit));
        _text.Guess(TomlPair.Of("horizon_years", 3), "how far you plan ahead");
        _text.Guess(TomlPair.Of("discount_rate", 0.08), "ask your finance team");
        _text.Comment("budget = 100   # a cap on the yearly cost of all controls together");
    }

    private void WriteThreats()
    {
        _text.Blank();
        _text.Paragraph(
            $"Threats. {_risk.Report} gives {Figures.Rounded(_risk.IncidentsPerYear)} incidents a "
                + $"year in all: {_risk.Derivation}. They are split by the ways in of Verizon's "
                + "2025 Data Breach Investigations Report (DBIR), which leaves 43% as other or "
                + "unknown. Every threat is given the loss of an incident of any kind."
        );
        _text.Comment("");
        _text.Paragraph(
            "`where` chooses a threat's attacks from a log, and `follows_feed` is the share of "
                + "its incidents that rises and falls with them. A threat has a steady rate until "
                + "`cyberinvest fit LOG --base model.toml` finds attacks of its own."
        );
        foreach (var threat in UsualThreats.All)
        {
            WriteThreat(threat);
        }
    }

    private void WriteThreat(UsualThreat threat)
    {
        _text.Blank();
        _text.Table("threats", threat.Name);
        _text.Pair(TomlPair.Of("where", threat.Classes.Select(name => $"attack_class={name}")));

        var incidents = TomlPair.Of(
            "incidents_per_year",
            Rounded(threat.Share * _risk.IncidentsPerYear)
        );
        var share = Figures.Percent(threat.Share);
        if (threat.WayIn is null)
        {
            _text.Guess(incidents, $"{share} of all, out of what the DBIR leaves");
        }
        else
        {
            Figure(
                incidents,
                _risk.FrequencyGuess,
                $"{_risk.Report}, times {share} for {threat.WayIn} (DBIR 2025)"
            );
        }

        Figure(
            PortfolioWriter.Pair(_risk.Loss),
            _risk.LossGuess,
            $"{_risk.Report}, in 2024 dollars"
        );
        _text.Guess(TomlPair.Of("max_loss", _firm.MaxLoss), "a year's revenue");
        _text.Guess(TomlPair.Of("follows_feed", threat.FollowsFeed));
    }

    private void Figure(TomlPair pair, string? whyGuessed, string source)
    {
        if (whyGuessed is null)
        {
            _text.Sourced(pair, source);
        }
        else
        {
            _text.Guess(pair, whyGuessed);
        }
    }

    private void WriteControls()
    {
        var budget = PublishedFigures.BudgetShare * _firm.Revenue / Firm.Unit;
        _text.Blank();
        _text.Comment(ControlsGuide);
        _text.Comment("");
        _text.Paragraph(
            "No published table says what each control stops or costs, so these are wide guesses, "
                + "and the results quoted are second-hand. Costs are scaled to a security budget "
                + $"of {Figures.Money(budget, Unit)}, the average "
                + $"{Figures.Percent(PublishedFigures.BudgetShare)} of revenue (IANS, 2024)."
        );
        foreach (var control in UsualControls.All)
        {
            WriteControl(control, control.BudgetShare * budget);
        }
    }

    private void WriteControl(UsualControl control, double halfCost)
    {
        var cost = Uncertain.Amount(
            Rounded(halfCost / UsualControls.CostSpread),
            Rounded(halfCost * UsualControls.CostSpread)
        );
        _text.Blank();
        _text.Paragraph(control.Description);
        _text.Table("controls", control.Name);
        _text.Guess(PortfolioWriter.Pair("half_cost", cost));
        _text.Guess(TomlPair.Of("depreciation", control.Depreciation));
        foreach (var stops in control.Stops)
        {
            var key = FigurePath.Of("stops", stops.Threat);
            _text.Guess(PortfolioWriter.Pair(key, Uncertain.Share(stops.Low, stops.High)));
        }
    }
}
