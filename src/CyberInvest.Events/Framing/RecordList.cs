using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Tells a document that holds a list of records from a record that merely has a list in it.
/// </summary>
internal static class RecordList
{
    private static readonly FieldName Usual = new(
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
    private static readonly FieldName OfARecord = new("id", "source", "signature", "severity");

    /// <summary>
    /// The list of records, or -1; and a second list with as good a claim, or -1.
    /// </summary>
    public static int Find(Fields fields, out int rival)
    {
        var best = -1;
        var standing = 0;
        rival = -1;
        for (var index = 0; index < fields.Count; index++)
        {
            if (
                fields.At(index).Kind == FieldKind.List
                && Standing(fields, index) is > 0 and var rank
                && rank >= standing
            )
            {
                (rival, best, standing) =
                    rank == standing ? (rank == 1 ? -1 : index, best, rank) : (-1, index, rank);
            }
        }

        return best;
    }

    /// <summary>
    /// The name of a time outside a list with no usual name: then the whole may be one record. Null
    /// when there is none.
    /// </summary>
    public static string? TimeBeside(Fields fields, int list) =>
        IsUsual(fields, list)
            ? null
            : Enumerable
                .Range(0, fields.Count)
                .Where(index =>
                    fields.At(index).Parent < 0
                    && TimeParser.TryParse(fields[fields.At(index).Value], out _)
                )
                .Select(fields.NameAt)
                .FirstOrDefault(name =>
                    !TimeFieldSearch.IsDecoy(name)
                    && !name.StartsWith("generated", StringComparison.OrdinalIgnoreCase)
                );

    public static string[]? Columns(Fields fields)
    {
        string[] names =
        [
            .. Enumerable
                .Range(0, fields.Count)
                .Where(index =>
                    fields.At(index).Kind == FieldKind.Value
                    && ColumnNames.Hashes.Contains(fields.PathAt(index))
                )
                .Select(index => fields.Decode(fields.At(index).Value)),
        ];
        return names.Length == 0 ? null : names;
    }

    /// <summary>Turns a flattened list of values into fields named by their columns.</summary>
    public static void NameValues(Fields fields, string[]? columns)
    {
        var values = Enumerable
            .Range(0, fields.Count)
            .Select(index => fields.At(index))
            .Where(field => field.Parent == 0)
            .ToList();
        fields.Truncate(0);
        foreach (var (column, field) in values.Index())
        {
            fields.Add(
                Encoding.UTF8.GetBytes(
                    columns?.ElementAtOrDefault(column) ?? $"column{column + 1}"
                ),
                field.Value
            );
        }
    }

    private static bool IsUsual(Fields fields, int list) =>
        Usual.Hashes.Contains(FieldName.Hash(FieldName.Root, fields[fields.At(list).Name]));

    // 3: a usual name, with times inside. 2: any other name with times inside. 1: a usual name
    // alone. 0: not a list of records.
    private static int Standing(Fields fields, int list)
    {
        for (var outer = fields.At(list).Parent; outer >= 0; outer = fields.At(outer).Parent)
        {
            if (fields.At(outer).Kind == FieldKind.List && fields.PathAt(outer) != Tables.Hashes[0])
            {
                return 0;
            }
        }

        var isUsual = IsUsual(fields, list);
        var hasTimes = false;
        for (
            var index = list + 1;
            index < fields.Count && fields.At(index).Parent >= list && !hasTimes;
            index++
        )
        {
            hasTimes =
                fields.At(index).Kind == FieldKind.Value
                && TimeParser.TryParse(fields[fields.At(index).Value], out _);
        }

        if (fields.Has(TimeFieldSearch.Usual))
        {
            return
                isUsual
                && hasTimes
                && !fields.Has(OfARecord)
                && fields.At(list + 1).Kind == FieldKind.Object
                ? 3
                : 0;
        }

        return hasTimes && (isUsual || !fields.Has(OfARecord)) ? (isUsual ? 3 : 2)
            : isUsual && !fields.Has(OfARecord) ? 1
            : 0;
    }
}
