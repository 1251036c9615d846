using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Starting;

/// <summary>Writes a risk register as a portfolio, with a threat for each risk.</summary>
internal static class RegisterStarter
{
    // Room for the number that tells two risks of one name apart.
    private const int LongestStem = PortfolioNames.MaxLength - 10;

    public static StarterModel From(string path)
    {
        var register = RiskRegister.Load(path);
        if (register.Risks.Count > Portfolio.MaxThreats)
        {
            throw new InvalidDataException(
                $"{path}: there are {Figures.Count(register.Risks.Count, "risk")}, and a "
                    + $"portfolio holds at most {Figures.Count(Portfolio.MaxThreats, "threat")}. "
                    + "Merge those that are alike, or split the register."
            );
        }

        var fileName = Path.GetFileName(path);
        var names = UniqueNames(register.Risks);
        List<string> notes = [.. register.Notes, .. Notes(register)];
        var text = new StarterText();
        text.Paragraph($"The risk register {fileName} as a portfolio. Time is in years.");
        notes.ForEach(text.Paragraph);
        text.Blank();
        text.Table("economics");
        text.Pair(TomlPair.Of("unit", register.Unit));
        text.Comment(
            "How far a plan looks ahead. Its costs and losses are those of the first year."
        );
        text.Pair(TomlPair.Of("horizon_years", 3));
        foreach (var (name, risk) in names.Zip(register.Risks))
        {
            var source = $"{fileName}, {risk.Source}";
            text.Blank();
            text.Table("threats", name);
            text.Sourced(PortfolioWriter.Pair("incidents_per_year", risk.Frequency), source);
            text.Sourced(PortfolioWriter.Pair(risk.Loss), source);
        }

        text.Blank();
        text.Comment(StarterText.ControlsGuide);
        text.Comment(
            $$"""

            [controls.example]
            half_cost = 20
            depreciation = 0.4
            stops = { {{TomlText.Key(names[0])}} = 0.5 }
            """
        );
        return new StarterModel(text.ToString(), notes);
    }

    private static List<string> UniqueNames(IEnumerable<RegisteredRisk> risks)
    {
        List<string> names = [];
        foreach (var risk in risks)
        {
            var name = PortfolioNames.From(risk.Name.ReplaceLineEndings(" "));
            var stem = SafeText.Line(name, LongestStem);
            for (var repeat = 2; names.Contains(name); repeat++)
            {
                name = FormattableString.Invariant($"{stem} ({repeat})");
            }

            names.Add(name);
        }

        return names;
    }

    private static IEnumerable<string> Notes(RiskRegister register)
    {
        var expected = register.Risks.Sum(risk => risk.Frequency.Mean * risk.Loss.Mean);
        yield return $"The expected loss is {Figures.Money(expected, register.Unit)} a year.";
        if (!register.NamesCurrency)
        {
            yield return $"The register names no currency, so the unit is {register.Unit}. "
                + "It is only a label, which you can change.";
        }

        foreach (
            var same in register.Risks.GroupBy(risk => risk.Name).Where(same => same.Count() > 1)
        )
        {
            yield return $"{Figures.Count(same.Count(), "row")} are called "
                + $"'{SafeText.Line(same.Key)}', and each counts as a risk of its own. Delete any "
                + "that is a repeat.";
        }

        // The mean is exp(μ + σ²/2), and it falls as the low end rises exactly when σ > z₉₅.
        foreach (var risk in register.Risks.Where(risk => risk.Loss.Sigma > StandardNormal.Z95))
        {
            yield return $"The loss of '{SafeText.Line(risk.Name)}' has a very wide interval, so "
                + $"its mean, {Figures.Money(risk.Loss.Mean, register.Unit)}, comes mostly from "
                + "beyond the high end, and raising the low end would lower it. Narrow it, or set "
                + "max_loss.";
        }
    }
}
