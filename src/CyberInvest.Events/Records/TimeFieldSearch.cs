namespace CyberInvest.Events;

/// <summary>
/// Finds the time in records of no known format: under a usual name, or else in the only field that
/// could be it.
/// </summary>
internal sealed class TimeFieldSearch(string? found)
{
    // Spreadsheets count days from 1900, so these are the years 1954 to 2119.
    private const double FirstSpreadsheetDay = 20_000;
    private const double LastSpreadsheetDay = 80_000;

    // A time of day is shorter than "2024-03-05 10:15".
    private const int DateAndTimeLength = 16;

    // These bound the cache when every record brings new names.
    private const int MaxCachedNames = 1000;
    private const int CachedNameLengthLimit = 200;

    private readonly Dictionary<ulong, RankedName> _names = [];

    /// <summary>How likely a field of some name is to hold the attack's time.</summary>
    private enum Rank
    {
        None,
        UnrelatedTime,
        AnyName,
        SoundsLikeTime,
    }

    /// <summary>The field that earlier records had their time in.</summary>
    public string? Found { get; private set; } = found;

    /// <summary>
    /// Sets the time from one field, joined to its other half where date and time of day have a
    /// column each.
    /// </summary>
    public static void TakeTime(ParsedRecord record, TextRange text, string name)
    {
        record.SetTime(text, name);
        if (record.Timestamp.HasClock || text.IsEmpty)
        {
            return;
        }

        var fields = record.Fields;
        if (record.HasTime)
        {
            JoinDateAndTime(record, date: text, timeOfDay: FindTimeOfDay(fields, name));
        }
        else
        {
            JoinDateAndTime(record, date: fields.Find(TimeFieldNames.Date), timeOfDay: text);
        }
    }

    /// <summary>Sets the time from the first usual field that has a value, and names it.</summary>
    public static string? TakeUsualTime(ParsedRecord record, out TextRange text)
    {
        text = record.Fields.Find(TimeFieldNames.Usual, record.Fields.Layer, out var nameIndex);
        if (text.IsEmpty)
        {
            return null;
        }

        var name = TimeFieldNames.Usual.Names[nameIndex];
        TakeTime(record, text, name);
        return name;
    }

    public static string WhyNoTime(ParsedRecord record)
    {
        var fields = record.Fields;
        var dayNumber = IndexOfSpreadsheetDay(record);
        if (dayNumber >= 0)
        {
            var value = fields.Quote(fields.At(dayNumber).Value);
            return $"{value} in {fields.NameAt(dayNumber)} is not a time; if it is a "
                + "spreadsheet's day number, format the column as a date and save it again";
        }

        if (record.TimeField is null)
        {
            return record.Reasons.NoTimeField(fields.Names());
        }

        if (record.Time.IsEmpty)
        {
            return $"there is no time in '{record.TimeField}'; the record has: {fields.Names()}";
        }

        return record.Reasons.NotATime(fields.Quote(record.Time), record.TimeField);
    }

    public void FindTime(ParsedRecord record)
    {
        var fields = record.Fields;
        var usualName = TakeUsualTime(record, out var text);
        if (record.HasTime && fields.Layer == 0)
        {
            Found ??= usualName;
        }

        // A wrapper's time beats a guess.
        if (record.HasTime || record.Kind == ReadingKind.Ignored)
        {
            return;
        }

        // So does a usual field, of this record or an earlier one, unless it lacks the date.
        var usual = TimeFieldNames.Usual;
        var isTimeOfDay = text.Length < DateAndTimeLength && fields[text].Contains((byte)':');
        var expectsUsualField = fields.Has(usual) || usual.Names.Contains(Found);
        if (isTimeOfDay || !expectsUsualField)
        {
            Guess(record);
        }
        else if (text.IsEmpty)
        {
            // Naming the empty field lets the rejection say where the time was expected.
            record.SetTime(default, Found ?? FirstUsualName(fields));
        }
    }

    private static string FirstUsualName(Fields fields) =>
        TimeFieldNames.Usual.Names.First(name => fields.Has(new FieldName(name)));

    // "Start Date" goes with "Start Time" before any other time of day.
    private static TextRange FindTimeOfDay(Fields fields, string dateName)
    {
        var timeOfDay = fields.Find(TimeFieldNames.TimeOfDay);
        var partnerName = dateName.Replace("date", "time", StringComparison.OrdinalIgnoreCase);
        if (partnerName == dateName)
        {
            return timeOfDay;
        }

        return fields.Find(new FieldName(partnerName)).Or(timeOfDay);
    }

    private static void JoinDateAndTime(ParsedRecord record, TextRange date, TextRange timeOfDay)
    {
        var fields = record.Fields;
        if (date.IsEmpty || !fields[timeOfDay].Contains((byte)':'))
        {
            return;
        }

        var joined = fields.Store(fields[date], " "u8, fields[timeOfDay]);
        if (TimeParser.TryParse(fields[joined], out var stamp))
        {
            record.SetTime(joined, "date and time", stamp);
        }
    }

    private static int IndexOfSpreadsheetDay(ParsedRecord record)
    {
        var fields = record.Fields;
        for (var index = 0; index < fields.Count; index++)
        {
            var value = fields.At(index).Value;
            if (fields.Number(value) is not (> FirstSpreadsheetDay and < LastSpreadsheetDay))
            {
                continue;
            }

            var isMeantAsTime = record.TimeField is null
                ? TimeFieldNames.SoundsLikeTime(fields.NameAt(index))
                : value == record.Time;
            if (isMeantAsTime)
            {
                return index;
            }
        }

        return -1;
    }

    private static Rank RankOf(string? name)
    {
        if (name is null)
        {
            return Rank.None;
        }

        if (TimeFieldNames.IsUnrelatedTime(name))
        {
            return Rank.UnrelatedTime;
        }

        return TimeFieldNames.SoundsLikeTime(name) ? Rank.SoundsLikeTime : Rank.AnyName;
    }

    // Every record is searched, because a rival column may be empty in the first rows.
    private void Guess(ParsedRecord record)
    {
        var fields = record.Fields;
        var bestName = Found;
        var bestRank = RankOf(Found);
        TextRange bestValue = default;
        string? rival = null;
        for (var index = fields.Layer; index < fields.Count; index++)
        {
            var field = fields.At(index);
            if (field.Kind != FieldKind.Value || !fields.IsTime(field.Value))
            {
                continue;
            }

            var (name, rank) = RankField(fields, index);
            if (rank < bestRank)
            {
                continue;
            }

            // A bare number is a time only under a name that says so.
            if (rank < Rank.SoundsLikeTime && fields.Number(field.Value) is not null)
            {
                continue;
            }

            if (name != bestName)
            {
                // Even a better name is a rival once earlier records were timed by another field.
                var isClearlyBetter = rank > bestRank && Found is null;
                rival = isClearlyBetter ? null : bestName;
            }

            bestName = name;
            bestRank = rank;
            bestValue = field.Value;
        }

        if (rival is not null)
        {
            record.Reject(record.Reasons.TwoTimeFields(rival, bestName), failsFile: true);
        }
        else if (bestRank == Rank.UnrelatedTime)
        {
            record.Reject(record.Reasons.UnlikelyTimeField(bestName));
        }
        else if (bestName is not null)
        {
            Found = bestName;
            if (bestValue.IsEmpty)
            {
                bestValue = fields.Find(new FieldName(bestName));
            }

            TakeTime(record, bestValue, bestName);
        }
    }

    private RankedName RankField(Fields fields, int index)
    {
        var path = fields.PathAt(index);
        if (_names.TryGetValue(path, out var cached))
        {
            return cached;
        }

        var name = fields.NameAt(index);
        var ranked = new RankedName(name, RankOf(name));
        if (_names.Count < MaxCachedNames && name.Length < CachedNameLengthLimit)
        {
            _names.Add(path, ranked);
        }

        return ranked;
    }

    private readonly record struct RankedName(string Name, Rank Rank);
}
