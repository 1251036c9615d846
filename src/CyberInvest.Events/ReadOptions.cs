namespace CyberInvest.Events;

/// <summary>
/// How to read records, as the user typed it. A reader's constructor refuses bad values.
/// </summary>
internal sealed record ReadOptions
{
    /// <summary>
    /// One of <see cref="LogFormats.Names"/>; null recognises each record by itself.
    /// </summary>
    public string? Format { get; init; }

    public string? TimeField { get; init; }

    public string? EntityField { get; init; }

    /// <summary>
    /// The zone of times that name none: a name such as Europe/Berlin, or an offset. Null is UTC.
    /// </summary>
    public string? Zone { get; init; }

    /// <summary>The year of the first record, where logs have none.</summary>
    public int? Year { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>
    /// Whether a rejected record is an error. <see cref="LogReader"/> throws; for messages, the
    /// caller decides.
    /// </summary>
    public bool Strict { get; init; }

    public IReadOnlyList<string> Where { get; init; } = [];

    public string? MinSeverity { get; init; }

    /// <summary>
    /// Throws <see cref="InvalidDataException"/> for a bad value, as a reader's constructor would.
    /// </summary>
    public ReadOptions Validated()
    {
        _ = new MessageReader(this);
        return this;
    }
}
