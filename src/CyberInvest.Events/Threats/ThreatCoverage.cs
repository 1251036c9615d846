using CyberInvest.Text;

namespace CyberInvest.Events;

/// <summary>
/// Which threats have been given an attack, over all the readers that share it, and why the others
/// have not. Those readers must be on one thread.
/// </summary>
internal sealed class ThreatCoverage(IReadOnlyList<ThreatRule> rules)
{
    private readonly bool[] _hasAttack = new bool[rules.Count];

    // For each threat whose conditions were met, the threat that took such an attack.
    private readonly int?[] _takenBy = new int?[rules.Count];
    private readonly HashSet<ulong> _fieldsSeen = [];
    private string? _firstFieldNames;
    private bool _wereConditionsTried;

    /// <summary>How many records were attacks, whether or not a threat took them.</summary>
    public long Records { get; private set; }

    public bool WasMet(int threat) => _takenBy[threat] is not null;

    public void NoteMet(int threat, int takenBy) => _takenBy[threat] = takenBy;

    public void NoteConditionsTried() => _wereConditionsTried = true;

    public void NoteField(ulong path) => _fieldsSeen.Add(path);

    public void NoteAttack(int threat, Fields fields)
    {
        Records++;
        _firstFieldNames ??= fields.Names();
        if (threat != NameIndex.NotFound)
        {
            _hasAttack[threat] = true;
        }
    }

    /// <summary>Explains the threats that have conditions and were given no attack.</summary>
    public IEnumerable<Warning> Warnings()
    {
        var unfed = Enumerable
            .Range(0, rules.Count)
            .Where(threat => Records > 0 && rules[threat].Where.Count > 0 && !_hasAttack[threat])
            .ToLookup(IsOnlyAbsent);
        foreach (var threat in unfed[false])
        {
            yield return Explain(threat);
        }

        if (unfed[true].Any())
        {
            var names = unfed[true].Select(threat => $"'{SafeText.Line(rules[threat].Name)}'");
            yield return new Warning(
                "no_feed",
                $"These records hold no attack of {string.Join(", ", names)}. Such a threat keeps "
                    + "a steady rate until a fit is given a log that shows its attacks."
            )
            {
                IsSerious = false,
            };
        }
    }

    /// <summary>Known classes cannot be typing errors, and few logs hold them all.</summary>
    private static bool NamesKnownClasses(ThreatRule rule) =>
        rule
            .Where.Select(WhereClause.Parse)
            .All(clause =>
                clause is not null
                && IsAboutClass(clause)
                && clause.Operator == "="
                && AttackClasses.Names.Contains(clause.Value, StringComparer.OrdinalIgnoreCase)
            );

    private static bool IsAboutClass(WhereClause clause) =>
        new FieldName(clause.Field).Hashes[0] == Classifier.Class.Hashes[0];

    /// <summary>Whether nothing is wrong, and the log just has no attacks of its kind.</summary>
    private bool IsOnlyAbsent(int threat) =>
        !WasMet(threat) && !rules[threat].HasFeed && NamesKnownClasses(rules[threat]);

    private Warning Explain(int threat)
    {
        var rule = rules[threat];
        var origin = rule.Origin is null ? "" : $"{rule.Origin}: ";
        var name = SafeText.Line(rule.Name);
        var where = SafeText.Line(string.Join(", ", rule.Where));
        if (_takenBy[threat] is { } earlier)
        {
            return new Warning(
                "unmet_where",
                $"{origin}every attack that meets the where of '{name}' ({where}) goes to an "
                    + $"earlier threat, such as '{SafeText.Line(rules[earlier].Name)}'. "
                    + "Move it above that threat, or narrow that threat's where."
            );
        }

        var effect = rule.HasFeed
            ? "so the threat seems quiet"
            : "so the threat keeps a steady rate";
        return new Warning(
            "unmet_where",
            $"{origin}no record meets the where of '{name}' ({where}), {effect}. {Remedy(rule)}"
        );
    }

    private string Remedy(ThreatRule rule)
    {
        if (NamesKnownClasses(rule))
        {
            return "Add the log that holds its attacks.";
        }

        var unseen = Array.Find(Condition.Parse(rule.Where), c => !_fieldsSeen.Contains(c.Path));
        if (unseen is not null && _wereConditionsTried)
        {
            return $"No attack has a field '{SafeText.Line(unseen.Field.Names[0])}'. "
                + "Correct it, or add the log that has it. "
                + "The first attack has: "
                + $"{SafeText.Line(_firstFieldNames, SafeText.WholeLineLimit)}.";
        }

        if (rule.Where.Select(WhereClause.Parse).OfType<WhereClause>().Any(IsAboutClass))
        {
            return $"Correct it; the classes are {string.Join(", ", AttackClasses.Names)}.";
        }

        return "Correct it, or add the log that holds its attacks. "
            + "`cyberinvest events LOG` lists what the records say.";
    }
}
