using System.Runtime.InteropServices;
using CyberInvest.Text;

namespace CyberInvest.Events;

/// <summary>
/// Adds to a record what only some options ask for: its kind of attack, its threat or control, and
/// its <see cref="AttackDetails"/>. A reader without those options has no labeller, and pays
/// nothing.
/// </summary>
internal sealed class RecordLabeller
{
    private readonly Classifier? _classifier;
    private readonly bool _filterNeedsClass;
    private readonly bool _reportsClass;
    private readonly PortfolioAssigner? _assigner;
    private readonly Condition? _labelField;
    private readonly List<byte> _details = [];
    private string? _firstFieldNames;

    private RecordLabeller(ReadOptions options)
    {
        _filterNeedsClass = NamesClassField(options.Where);
        _reportsClass = options.Classifies;
        if (options.Threats.Count > 0)
        {
            _assigner = new PortfolioAssigner(options);
        }

        if (options.LabelField is { } field)
        {
            _labelField = Condition.OnField(field);
        }

        var needsClass =
            _filterNeedsClass
            || _reportsClass
            || NamesClassField(options.Threats.SelectMany(threat => threat.Where))
            || (_labelField is not null && Classifier.Gives(_labelField.Path));
        _classifier = needsClass ? new Classifier() : null;
    }

    /// <summary>Null if the options ask for nothing of the kind.</summary>
    public static RecordLabeller? For(ReadOptions options)
    {
        var isNeeded =
            options.Classifies
            || options.Threats.Count > 0
            || options.LabelField is not null
            || NamesClassField(options.Where);
        return isNeeded ? new RecordLabeller(options) : null;
    }

    /// <summary>A field to label by that no attack has is a typing error.</summary>
    /// <param name="labellers">One for each file, all made from the same options.</param>
    public static void RefuseUnknownField(RecordLabeller[] labellers)
    {
        var fieldNames = labellers.Max(labeller => labeller._firstFieldNames);
        if (fieldNames is not null && !labellers.Any(each => each._labelField!.FieldWasSeen))
        {
            throw new InvalidDataException(
                $"{SettingName.By} names '{labellers[0]._labelField!.Field.Names[0]}', "
                    + $"which no attack has. The first has: {fieldNames}."
            );
        }
    }

    public void BeforeFilter(ParsedRecord record)
    {
        if (_filterNeedsClass && (record.Kind == ReadingKind.Attack || record.IsIgnoredByFormat))
        {
            _classifier!.AddFields(record);
        }
    }

    public void AfterFilter(ParsedRecord record)
    {
        if (record.Kind == ReadingKind.Spend)
        {
            _assigner?.AssignControl(record);
        }

        if (record.Kind != ReadingKind.Attack)
        {
            return;
        }

        if (!_filterNeedsClass)
        {
            _classifier?.AddFields(record);
        }

        _assigner?.AssignThreat(record);
        if (_labelField is not null || _reportsClass)
        {
            record.Details = Details(record);
        }
    }

    private static bool NamesClassField(IEnumerable<string> where) =>
        Condition.Parse(where).Any(condition => Classifier.Gives(condition.Path));

    private TextRange Details(ParsedRecord record)
    {
        var fields = record.Fields;
        var label = default(TextRange);
        if (_labelField is not null)
        {
            _firstFieldNames ??= fields.Names();
            label = _labelField.ValueIn(record);
        }

        _details.Clear();
        AddDetail(fields[label]);
        if (_reportsClass)
        {
            AddDetail(fields[fields.Trim(_classifier!.LastClass)]);
            AddDetail(fields[fields.Trim(_classifier.LastCategory)]);
            AddDetail(_classifier.TechniqueList);
        }

        return fields.Store(CollectionsMarshal.AsSpan(_details));
    }

    private void AddDetail(ReadOnlySpan<byte> text)
    {
        const byte Separator = (byte)AttackDetails.Separator;
        var start = _details.Count;
        _details.AddRange(text[..Math.Min(text.Length, Limits.TextBytes)]);
        CollectionsMarshal.AsSpan(_details)[start..].Replace(Separator, (byte)' ');
        _details.Add(Separator);
    }
}
