namespace CyberInvest.Events;

/// <summary>A piece of a record, by its place in <see cref="Fields"/>.</summary>
internal readonly record struct TextRange(int Start, int Length)
{
    public int End => Start + Length;

    public bool IsEmpty => Length == 0;

    public TextRange Slice(int start) => new(Start + start, Length - start);

    public TextRange Slice(int start, int length) => new(Start + start, length);

    /// <summary>The range, cut short if it is longer than this.</summary>
    public TextRange AtMost(int length) => new(Start, Math.Min(Length, length));

    public TextRange Or(TextRange other) => IsEmpty ? other : this;
}
