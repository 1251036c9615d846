namespace CyberInvest.Events;

/// <summary>
/// What a reader tells about an attack only when asked. It is one string, which records share.
/// </summary>
/// <param name="Packed">
/// The label, class, category and techniques, or null if none was asked.
/// </param>
internal readonly record struct AttackDetails(string? Packed)
{
    public const char Separator = '\u001F';

    /// <summary>
    /// Its value of <see cref="ReadOptions.LabelField"/>, or null if it has none.
    /// </summary>
    public string? Label => Part(0);

    /// <summary>One of <see cref="AttackClasses.Names"/>, or the record's own word.</summary>
    public string? Class => Part(1);

    /// <summary>The vendor's word for it.</summary>
    public string? Category => Part(2);

    /// <summary>Its ATT&amp;CK ids.</summary>
    public IReadOnlyList<string> Techniques =>
        Part(3)?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];

    private string? Part(int index)
    {
        var rest = Packed.AsSpan();
        for (var skipped = 0; skipped < index && !rest.IsEmpty; skipped++)
        {
            rest = rest[(rest.IndexOf(Separator) + 1)..];
        }

        var length = rest.IndexOf(Separator);
        return length > 0 ? rest[..length].ToString() : null;
    }
}
