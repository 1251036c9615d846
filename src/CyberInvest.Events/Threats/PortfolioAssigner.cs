using CyberInvest.Text;

namespace CyberInvest.Events;

/// <summary>Gives each attack to a threat, and each spend to a control.</summary>
/// <remarks>
/// It sees only what already counts as an attack, so a threat's conditions never overrule a format.
/// </remarks>
internal sealed class PortfolioAssigner
{
    private const string NoThreat =
        "an attack that belongs to no threat; to count it, widen a threat's where";

    private static readonly FieldName ThreatField = new("threat");
    private static readonly FieldName ControlField = new("control");

    private readonly NameIndex _threats;
    private readonly Condition[][] _conditions;
    private readonly int _takesTheRest;
    private readonly ThreatCoverage _coverage;
    private readonly IReadOnlyList<string> _controlNames;
    private readonly NameIndex _controls;

    public PortfolioAssigner(ReadOptions options)
    {
        List<ThreatRule> rules = [.. options.Threats];
        _threats = new NameIndex(rules.Select(rule => rule.Name));
        _conditions = [.. rules.Select(rule => Condition.Parse(rule.Where))];
        _takesTheRest = rules.FindIndex(rule => rule.HasFeed && rule.Where.Count == 0);
        _coverage = options.Coverage ?? new ThreatCoverage(rules);
        _controlNames = options.Controls;
        _controls = new NameIndex(options.Controls);
    }

    public void AssignThreat(ParsedRecord record)
    {
        var named = _threats.IndexOf(Text(record, ThreatField));
        var threat = named == NameIndex.NotFound ? ByConditions(record) : named;
        _coverage.NoteAttack(threat, record.Fields);
        if (threat == NameIndex.NotFound)
        {
            record.Ignore(NoThreat);
            return;
        }

        record.Threat = threat;
    }

    public void AssignControl(ParsedRecord record)
    {
        var name = Text(record, ControlField);
        var isImplied = name.IsEmpty && _controlNames.Count == 1;
        var control = isImplied ? 0 : _controls.IndexOf(name);
        if (control != NameIndex.NotFound)
        {
            record.Control = control;
            return;
        }

        var given = record.Fields.Quote(record.Fields.FindAnywhere(ControlField));
        var known = SafeText.Line(string.Join(", ", _controlNames.DefaultIfEmpty("it has none")));
        record.Reject($"a spend record needs a control of the portfolio ({known}), not {given}");
    }

    private static ReadOnlySpan<byte> Text(ParsedRecord record, FieldName name) =>
        record.Fields[record.Fields.Trim(record.Fields.FindAnywhere(name))];

    private int ByConditions(ParsedRecord record)
    {
        _coverage.NoteConditionsTried();
        var first = NameIndex.NotFound;
        for (var threat = 0; threat < _conditions.Length; threat++)
        {
            // Later threats are tried until each has been met once, to learn which are hidden.
            var isWorthTrying = first == NameIndex.NotFound || !_coverage.WasMet(threat);
            if (_conditions[threat].Length > 0 && isWorthTrying && Meets(threat, record))
            {
                first = first == NameIndex.NotFound ? threat : first;
                _coverage.NoteMet(threat, takenBy: first);
            }
        }

        return first == NameIndex.NotFound ? _takesTheRest : first;
    }

    private bool Meets(int threat, ParsedRecord record)
    {
        var meetsAll = true;
        foreach (var condition in _conditions[threat])
        {
            var wasSeen = condition.FieldWasSeen;
            meetsAll &= condition.Holds(record);
            if (!wasSeen && condition.FieldWasSeen)
            {
                _coverage.NoteField(condition.Path);
            }
        }

        return meetsAll;
    }
}
