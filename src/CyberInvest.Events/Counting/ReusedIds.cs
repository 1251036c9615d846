namespace CyberInvest.Events;

/// <summary>
/// Notices an id that comes again on what seems another attack. It only warns, so it keeps a few
/// recent ids and is not checkpointed.
/// </summary>
internal sealed class ReusedIds
{
    // An id that is really a kind of event repeats soon.
    private const int Slots = 4096;

    private Seen[]? _recent;

    /// <summary>The first id that was reused.</summary>
    public string? Example { get; private set; }

    public void NoteFirst(ulong id, in Attack attack)
    {
        _recent ??= new Seen[Slots];
        _recent[id % Slots] = new Seen(id, attack.Time.UtcTicks, attack.Source, attack.Signature);
    }

    public void NoteRepeat(ulong id, in Attack attack)
    {
        if (
            _recent?[id % Slots] is not { } first
            || first.Id != id
            || first.Ticks == attack.Time.UtcTicks
        )
        {
            return;
        }

        // With neither, nothing shows that the two are the same.
        var hasContent = attack.Source is not null || attack.Signature is not null;
        if (!hasContent || first.Source != attack.Source || first.Signature != attack.Signature)
        {
            Example ??= attack.Id;
        }
    }

    private readonly record struct Seen(ulong Id, long Ticks, string? Source, string? Signature);
}
