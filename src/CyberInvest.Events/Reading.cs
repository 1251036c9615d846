namespace CyberInvest.Events;

internal enum ReadingKind
{
    /// <summary>An attack, unless it turns out to be a duplicate or to continue a group.</summary>
    Attack,

    /// <summary>Money actually spent.</summary>
    Spend,

    /// <summary>Readable, but not an attack, or filtered out.</summary>
    Ignored,

    /// <summary>Unreadable.</summary>
    Rejected,
}

/// <summary>
/// What one record turned out to be. Bad input is a value here, so it never ends a stream.
/// </summary>
/// <param name="Kind">The verdict.</param>
/// <param name="Attack">The attack; for a spend record, its time, entity and id.</param>
internal readonly record struct Reading(ReadingKind Kind, Attack Attack)
{
    /// <summary>
    /// How many records this stands for: more than one for "message repeated 4 times".
    /// </summary>
    public int Count { get; init; } = 1;

    /// <summary>An attack's index in the reader's <see cref="ReadOptions.Threats"/>.</summary>
    public int Threat { get; init; }

    /// <summary>A spend's index in the reader's <see cref="ReadOptions.Controls"/>.</summary>
    public int Control { get; init; }

    /// <summary>An attack's label and kind, if the options asked for them.</summary>
    public AttackDetails Details { get; init; }

    /// <summary>The money of a spend record.</summary>
    public double Amount { get; init; }

    /// <summary>Why it was ignored or rejected.</summary>
    public string? Reason { get; init; }

    /// <summary>The file, or the topic and partition, it came from.</summary>
    public string? Origin { get; init; }

    /// <summary>Its line in a file, or its offset in a partition.</summary>
    public long Position { get; init; }
}
