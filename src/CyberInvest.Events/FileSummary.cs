namespace CyberInvest.Events;

/// <summary>Records set aside for one reason, and the line of the first.</summary>
internal sealed record SetAside(ReadingKind Kind, string Reason, long Line)
{
    public long Count { get; set; }
}

/// <summary>How one file was read.</summary>
internal sealed class FileSummary(string name)
{
    private const int ReasonsKept = 5;

    private readonly List<SetAside> _reasons = [];

    public string Name => name;

    /// <summary>How the records are laid out: json, csv, xlsx or text.</summary>
    public string Layout { get; set; } = "";

    public List<string> Formats { get; } = [];

    public List<string> TimeFields { get; } = [];

    /// <summary>
    /// The zone taken for times that name none; null when every time names its own.
    /// </summary>
    public string? Zone { get; set; }

    /// <summary>Whether no attack had a time of day.</summary>
    public bool DayOnly => Accepted > 0 && Timed == 0;

    /// <summary>
    /// What was worked out from the file, or assumed: its year, its order of day and month.
    /// </summary>
    public List<string> Notes { get; } = [];

    /// <summary>Attacks and spends, before duplicates and groups are taken out.</summary>
    public long Accepted { get; set; }

    /// <summary>Those of <see cref="Accepted"/> that had a time of day.</summary>
    public long Timed { get; set; }

    public long Ignored { get; private set; }

    public long Rejected { get; private set; }

    /// <summary>
    /// The first few reasons for ignoring records, and the first few for rejecting them.
    /// </summary>
    public IReadOnlyList<SetAside> Reasons => _reasons;

    /// <summary>An error that gives the first rejected record as the cause.</summary>
    public InvalidDataException Refusal(string verdict)
    {
        var first = _reasons.First(reason => reason.Kind == ReadingKind.Rejected);
        return new($"{name}: {verdict}. Line {first.Line}: {first.Reason}.");
    }

    public void SetAside(ReadingKind kind, string reason, long line, int count)
    {
        _ = kind == ReadingKind.Ignored ? Ignored += count : Rejected += count;
        var others = 0;
        foreach (var known in _reasons)
        {
            if (known.Reason == reason)
            {
                known.Count += count;
                return;
            }

            others += known.Kind == kind ? 1 : 0;
        }

        if (others < ReasonsKept)
        {
            _reasons.Add(new(kind, reason, line) { Count = count });
        }
    }
}
