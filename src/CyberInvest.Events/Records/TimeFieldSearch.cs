namespace CyberInvest.Events;

/// <summary>
/// Finds the time in records of no known format: under a usual name, or else in the only field that
/// could be it.
/// </summary>
internal sealed class TimeFieldSearch(string? found)
{
    public static readonly FieldName Usual = new(
        "time",
        "timestamp",
        "@timestamp",
        "_time",
        "ts",
        "datetime",
        "date_time",
        "date/time",
        "time_stamp",
        "event_time",
        "eventtime",
        "timegenerated",
        "timecreated",
        "date"
    );

    private static readonly FieldName Date = new("date", "day", "event_date", "eventdate", "datum");
    private static readonly FieldName Clock = new(
        "time",
        "time_of_day",
        "event_time",
        "eventtime",
        "zeit",
        "uhrzeit"
    );
    private static readonly string[] Hints =
    [
        "time",
        "date",
        "when",
        "created",
        "seen",
        "occur",
        "detect",
        "epoch",
        "stamp",
        "day",
        "datum",
    ];

    // Times in a record's later life, which say nothing of when the attack came.
    private static readonly string[] Decoys =
    [
        "due",
        "deadline",
        "expir",
        "updat",
        "modif",
        "closed",
        "resolv",
        "ingest",
        "index",
        "birth",
        "export",
        "patch",
        "remediat",
        "retriev",
        "fetch",
    ];

    private readonly Dictionary<ulong, (string Name, int Standing)> _names = [];

    /// <summary>The field that earlier records had their time in.</summary>
    public string? Found { get; private set; } = found;

    public static bool IsDecoy(string name) => Holds(name, Decoys);

    public static bool SoundsLikeTime(string name) =>
        Holds(name, Hints)
        || name.EndsWith("_at", StringComparison.OrdinalIgnoreCase)
        || name.Equals("ts", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Sets the time from one field, joined to its other half where date and time of day have a
    /// column each.
    /// </summary>
    public static void Take(ParsedRecord record, TextRange text, string name)
    {
        var fields = record.Fields;
        record.SetTime(text, name);
        if (record.Timestamp.HasClock || text.IsEmpty)
        {
            return;
        }

        var twin = name.Replace("date", "time", StringComparison.OrdinalIgnoreCase);
        var (date, clock) = !record.HasTime
            ? (fields.Find(Date), text)
            : (text, (twin == name ? default : fields.Find(new(twin))).Or(fields.Find(Clock)));
        if (
            !date.IsEmpty
            && fields[clock].Contains((byte)':')
            && fields.Keep(fields[date], " "u8, fields[clock]) is var both
            && TimeParser.TryParse(fields[both], out var stamp)
        )
        {
            record.SetTime(both, "date and time", stamp);
        }
    }

    public static string WhyNoTime(ParsedRecord record)
    {
        var fields = record.Fields;
        for (var index = 0; index < fields.Count; index++)
        {
            if (
                fields.Number(fields.At(index).Value) is > 20_000 and < 80_000
                && fields.NameAt(index) is var name
                && (
                    record.TimeField is null
                        ? SoundsLikeTime(name)
                        : fields.At(index).Value == record.Time
                )
            )
            {
                return $"{fields.Quote(fields.At(index).Value)} in {name} is not a time; "
                    + "if it is a spreadsheet's day number, format the column as a date and save it again";
            }
        }

        return record.TimeField is null
                ? $"no time found; name its field with --time-field. The record has: {fields.Names()}"
            : record.Time.IsEmpty
                ? $"there is no time in '{record.TimeField}'; the record has: {fields.Names()}"
            : $"{fields.Quote(record.Time)} in {record.TimeField} is not a time like 2024-03-05T10:15:32Z; see --time-field";
    }

    public void Choose(ParsedRecord record)
    {
        var fields = record.Fields;
        var text = fields.Find(Usual, fields.Layer, out var which);
        if (!text.IsEmpty)
        {
            Take(record, text, Usual.Names[which]);
            Found = record.HasTime && fields.Layer == 0 ? Found ?? Usual.Names[which] : Found;
        }

        // A wrapper's time beats a guess; so does an earlier record's usual field.
        if (record.HasTime || record.Kind == ReadingKind.Ignored)
        {
            return;
        }

        var isClock = fields[text] is { Length: < 16 } value && value.Contains((byte)':');
        if (isClock || (!fields.Has(Usual) && !Usual.Names.Contains(Found)))
        {
            Guess(record);
        }
        else if (text.IsEmpty)
        {
            record.SetTime(
                default,
                Found ?? Array.Find(Usual.Names, name => fields.Has(new(name)))!
            );
        }
    }

    private static bool Holds(string name, string[] words) =>
        Array.Exists(words, word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static int Standing(string name) =>
        IsDecoy(name) ? 0
        : SoundsLikeTime(name) ? 2
        : 1;

    // Every record is searched, because a rival column may be empty in the first rows.
    private void Guess(ParsedRecord record)
    {
        var fields = record.Fields;
        var best = Found;
        var standing = Found is null ? -1 : Standing(Found);
        var rival = (string?)null;
        var value = default(TextRange);
        for (var index = fields.Layer; index < fields.Count; index++)
        {
            var field = fields.At(index);
            if (field.Kind != FieldKind.Value || !TimeParser.TryParse(fields[field.Value], out _))
            {
                continue;
            }

            // A bare number is a time only under a name that says so.
            var (name, rank) = Describe(fields, index);
            if (rank < standing || (rank < 2 && fields.Number(field.Value) is not null))
            {
                continue;
            }

            rival =
                name == best ? rival
                : rank == standing || Found is not null ? best
                : null;
            best = name;
            standing = rank;
            value = field.Value;
        }

        if (rival is not null)
        {
            record.Reject(
                $"both '{rival}' and '{best}' hold times. Name the attack's time with --time-field",
                doubtsFile: true
            );
        }
        else if (standing == 0)
        {
            record.Reject(
                $"the only time is in '{best}', which does not sound like the attack's. If it is, give --time-field"
            );
        }
        else if (best is not null)
        {
            Found = best;
            Take(record, value.IsEmpty ? fields.Find(new(best)) : value, best);
        }
    }

    private (string Name, int Standing) Describe(Fields fields, int index)
    {
        if (!_names.TryGetValue(fields.PathAt(index), out var known))
        {
            known.Name = fields.NameAt(index);
            known.Standing = Standing(known.Name);
            _ =
                _names.Count < 1000
                && known.Name.Length < 200
                && _names.TryAdd(fields.PathAt(index), known);
        }

        return known;
    }
}
