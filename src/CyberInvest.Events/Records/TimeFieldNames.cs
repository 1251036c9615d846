namespace CyberInvest.Events;

/// <summary>What a field's name says about whether it holds the attack's time.</summary>
internal static class TimeFieldNames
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

    /// <summary>The date, where it has a column apart from the time of day.</summary>
    public static readonly FieldName Date = new("date", "day", "event_date", "eventdate", "datum");

    public static readonly FieldName TimeOfDay = new(
        "time",
        "time_of_day",
        "event_time",
        "eventtime",
        "zeit",
        "uhrzeit"
    );

    private static readonly string[] TimeWords =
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

    private static readonly string[] UnrelatedTimeWords =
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

    /// <summary>
    /// Whether it names a time, such as a deadline, that says nothing of when the attack came.
    /// </summary>
    public static bool IsUnrelatedTime(string name) => ContainsAny(name, UnrelatedTimeWords);

    public static bool SoundsLikeTime(string name) =>
        ContainsAny(name, TimeWords)
        || name.EndsWith("_at", StringComparison.OrdinalIgnoreCase)
        || name.Equals("ts", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a column that follows a date may be its time of day.</summary>
    public static bool MayBeClock(string name) =>
        ContainsAny(
            name,
            ["column", "time", "clock", "hour", "heure", "hora", "ora", "tijd", "zeit"]
        );

    private static bool ContainsAny(string name, string[] words) =>
        Array.Exists(words, word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
}
