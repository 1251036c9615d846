using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Tells a document that holds a list of records from a record that merely has a list in it.
/// </summary>
internal static class RecordList
{
    private static readonly FieldName UsualNames = new(
        "results",
        "hits",
        "findings",
        "records",
        "events",
        "alerts",
        "attacks",
        "incidents",
        "rows",
        "items",
        "data",
        "value",
        "detections",
        "breaches",
        "entries",
        "logEvents",
        "vulnerabilities"
    );

    private static readonly FieldName Tables = new("tables");
    private static readonly FieldName ColumnNames = new(
        "fields",
        "fields.name",
        "columns",
        "columns.name",
        "tables.columns.name"
    );

    // Fields that a record has, and a document of records does not.
    private static readonly FieldName RecordMarkers = new("id", "source", "signature", "severity");

    /// <summary>How strong the signs are that a list holds records.</summary>
    private enum Evidence
    {
        None,
        UsualName,
        Times,
        UsualNameAndTimes,
    }

    /// <summary>
    /// The index of the list of records, or -1; and of a second list that is as likely, or -1.
    /// </summary>
    public static int Find(Fields fields, out int rival)
    {
        var best = -1;
        var bestEvidence = Evidence.None;
        rival = -1;
        for (var index = 0; index < fields.Count; index++)
        {
            if (fields.At(index).Kind != FieldKind.List)
            {
                continue;
            }

            var evidence = EvidenceFor(fields, index);
            if (evidence > bestEvidence)
            {
                best = index;
                bestEvidence = evidence;
                rival = -1;
            }
            else if (evidence == bestEvidence && evidence >= Evidence.Times)
            {
                rival = index;
            }
        }

        return best;
    }

    /// <summary>
    /// The name of a time outside a list with no usual name: then the whole may be one record. Null
    /// when there is none.
    /// </summary>
    public static string? TimeBeside(Fields fields, int list)
    {
        if (HasUsualName(fields, list))
        {
            return null;
        }

        return Enumerable
            .Range(0, fields.Count)
            .Where(index => fields.At(index).IsTopLevel && fields.IsTimeAt(index))
            .Select(fields.NameAt)
            .FirstOrDefault(MayBeAttackTime);
    }

    /// <summary>The column names that the document declares, if any.</summary>
    public static string[]? Columns(Fields fields)
    {
        var names = Enumerable
            .Range(0, fields.Count)
            .Where(index => fields.At(index).Kind == FieldKind.Value)
            .Where(index => ColumnNames.Hashes.Contains(fields.PathAt(index)))
            .Select(index => fields.Decode(fields.At(index).Value))
            .ToArray();
        return names.Length == 0 ? null : names;
    }

    /// <summary>Turns a flattened list of values into fields named by their columns.</summary>
    public static void NameValues(Fields fields, string[]? columns)
    {
        // The list itself is the first field.
        var items = Enumerable
            .Range(0, fields.Count)
            .Select(index => fields.At(index))
            .Where(field => field.Parent == 0)
            .ToList();

        fields.Truncate(0);
        foreach (var (column, item) in items.Index())
        {
            var name = columns?.ElementAtOrDefault(column) ?? TableHeader.DefaultName(column);
            fields.Add(Encoding.UTF8.GetBytes(name), item.Value);
        }
    }

    private static bool MayBeAttackTime(string name) =>
        !TimeFieldNames.IsUnrelatedTime(name)
        && !name.StartsWith("generated", StringComparison.OrdinalIgnoreCase);

    private static bool HasUsualName(Fields fields, int list)
    {
        var name = fields[fields.At(list).Name];
        return UsualNames.Hashes.Contains(FieldName.Hash(FieldName.Root, name));
    }

    private static Evidence EvidenceFor(Fields fields, int list)
    {
        if (IsInsideAnotherList(fields, list))
        {
            return Evidence.None;
        }

        var hasUsualName = HasUsualName(fields, list);
        var hasTimes = HoldsTimes(fields, list);
        var looksLikeRecord = fields.Has(RecordMarkers);

        // An object with a time of its own is a record, unless every other sign is against it.
        if (fields.Has(TimeFieldNames.Usual))
        {
            var holdsTimedObjects = hasTimes && fields.At(list + 1).Kind == FieldKind.Object;
            var isDocument = hasUsualName && holdsTimedObjects && !looksLikeRecord;
            return isDocument ? Evidence.UsualNameAndTimes : Evidence.None;
        }

        if (hasUsualName && hasTimes)
        {
            return Evidence.UsualNameAndTimes;
        }

        if (looksLikeRecord)
        {
            return Evidence.None;
        }

        if (hasTimes)
        {
            return Evidence.Times;
        }

        return hasUsualName ? Evidence.UsualName : Evidence.None;
    }

    // Azure's query results keep their rows inside a list of tables, which does not count.
    private static bool IsInsideAnotherList(Fields fields, int list)
    {
        var outer = fields.At(list).Parent;
        while (outer != Field.NoParent)
        {
            if (fields.At(outer).Kind == FieldKind.List && fields.PathAt(outer) != Tables.Hashes[0])
            {
                return true;
            }

            outer = fields.At(outer).Parent;
        }

        return false;
    }

    // All that a list holds comes straight after it, and has it or a later field as its parent.
    private static bool HoldsTimes(Fields fields, int list)
    {
        for (var index = list + 1; index < fields.Count && fields.At(index).Parent >= list; index++)
        {
            if (fields.At(index).Kind == FieldKind.Value && fields.IsTimeAt(index))
            {
                return true;
            }
        }

        return false;
    }
}
