using CyberInvest.Text;
using static CyberInvest.Model.ValidRange;

namespace CyberInvest.Model;

/// <summary>Reads the threats' <c>attacks</c> tables, and checks the process they make.</summary>
internal sealed class AttacksReader(IReadOnlyList<TomlEntry> threats)
{
    private const string EntryExample = "{ threat = \"phishing\", decay = 12, jump = 6 }";

    // In the order of the process's terms.
    private readonly List<TomlEntry> _excitations = [];

    /// <summary>The keys of a rhythm's days, in the order of its factors.</summary>
    public static IReadOnlyList<string> Days { get; } =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    /// <summary>Null if the threat has no such table. Call it for each threat in turn.</summary>
    public ThreatAttacks? Read(TomlEntry threat)
    {
        if (threat.Find("attacks") is not { } table)
        {
            return null;
        }

        table.AllowKeys("baseline", "usual", "excited_by", "rhythm", "alerts", "forecast");
        var entries = table.Find("excited_by")?.Items($"[{EntryExample}]") ?? [];
        var alerts = table.Find("alerts");
        var forecast = table.Find("forecast");
        return new ThreatAttacks(table.Number("baseline", NotNegative))
        {
            Usual = table.OptionalNumber("usual", Positive),
            ExcitedBy = [.. entries.Select(ReadExcitation)],
            Rhythm = ReadRhythm(table.Find("rhythm")),
            AlertLevels = alerts is null ? new AlertLevels() : AlertLevels.Read(alerts),
            ForecastSettings = forecast is null
                ? new ForecastSettings()
                : ForecastSettings.Read(forecast),
        };
    }

    /// <summary>Refuses a process that explodes, or a feed that has no usual rate.</summary>
    public void Check(Portfolio portfolio)
    {
        if (portfolio.Attacks.IsExplosive)
        {
            throw Explosive(portfolio.Attacks);
        }

        foreach (var (index, threat) in threats.Index())
        {
            if (!(portfolio.UsualRates[index] > 0))
            {
                var table = threat.Find("attacks") ?? threat;
                throw (table.Find("baseline") ?? table).Error(
                    $"{table.Path} never gives an attack. Set its baseline above 0, "
                        + "or remove the table to give the threat a steady rate."
                );
            }
        }
    }

    private static WeeklyRhythm? ReadRhythm(TomlEntry? table)
    {
        if (table is null)
        {
            return null;
        }

        const string ZoneHint = "a name such as \"Europe/Berlin\", or an offset such as \"+01:00\"";
        table.AllowKeys(["zone", .. Days]);
        var zone = table.Require("zone", ZoneHint);
        if (!WeeklyRhythm.IsZone(zone.AsText()))
        {
            throw zone.Error($"'{SafeText.Line(zone.AsText())}' is not a zone. Give {ZoneHint}.");
        }

        List<double> factors = [.. Days.SelectMany(day => ReadDay(table, day))];
        if (Math.Abs(factors.Average() - 1) > WeeklyRhythm.AverageTolerance)
        {
            throw table.Error(
                $"the factors of {table.Path} average {Figures.Rounded(factors.Average())}, "
                    + "and must average 1. Divide each by that figure."
            );
        }

        return new WeeklyRhythm(zone.AsText(), factors);
    }

    private static IEnumerable<double> ReadDay(TomlEntry rhythm, string day)
    {
        const string Hint = "a list of 24 factors, one for each hour from midnight";
        var entry = rhythm.Require(day, Hint);
        if (entry.Kind != TomlKind.List || entry.Children.Count != WeeklyRhythm.HoursInDay)
        {
            throw entry.Error($"{entry.Path} must be {Hint}.");
        }

        return entry.Children.Select(factor => factor.AsNumber(Positive));
    }

    private ExcitedBy ReadExcitation(TomlEntry entry)
    {
        if (entry.Kind != TomlKind.Table)
        {
            throw entry.Error($"each entry of {entry.Path} must be like {EntryExample}.");
        }

        if (_excitations.Count == Portfolio.MaxExcitations)
        {
            throw entry.Error(
                "a portfolio may have at most "
                    + $"{Figures.Count(Portfolio.MaxExcitations, "entry", "entries")} "
                    + "in its excited_by lists. Remove those with the least jump / decay."
            );
        }

        _excitations.Add(entry);
        entry.AllowKeys("threat", "decay", "jump", "initial");
        return new ExcitedBy(
            ReadSource(entry.Require("threat", "the name of a threat, in quotes")),
            entry.Number("decay", Positive),
            entry.Number("jump", NotNegative),
            entry.OptionalNumber("initial", NotNegative)
        );
    }

    private string ReadSource(TomlEntry entry)
    {
        var name = entry.AsText();
        var source = threats.FirstOrDefault(threat => threat.Key == name)
            ?? throw PortfolioReader.UnknownThreat(entry, name, threats);
        if (source.Find("attacks") is null)
        {
            throw entry.Error(
                $"'{name}' has no attacks, so it cannot excite a threat. "
                    + $"Add [{source.Path}.attacks] with a baseline, or remove this entry."
            );
        }

        return name;
    }

    /// <summary>Points at the entry with which the process first becomes explosive.</summary>
    private InvalidDataException Explosive(HawkesProcess process)
    {
        var stable = 0;
        var explosive = _excitations.Count;
        while (explosive - stable > 1)
        {
            var middle = (stable + explosive) / 2;
            if (double.IsFinite(StationaryRates.Of(process.Threats, process.Terms[..middle]).Sum))
            {
                stable = middle;
            }
            else
            {
                explosive = middle;
            }
        }

        var entry = _excitations[explosive - 1];
        var followers = Figures.Rounded(process.Terms[explosive - 1].Followers);
        return entry.Error(
            $"this entry of {entry.Path} makes the process explosive: attacks would multiply "
                + $"without end. It adds jump / decay = {followers} followers to each attack. "
                + "Lower the jumps until an attack brings fewer than 1 more of its own threat, "
                + "directly and through other threats."
        );
    }
}
