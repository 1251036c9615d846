namespace CyberInvest.Events;

internal enum FieldKind
{
    Value,
    Object,
    List,
}

/// <summary>
/// One field. The items of a list follow it, under its path. An object or list that is still open
/// has an empty value.
/// </summary>
internal record struct Field(TextRange Name, TextRange Value, int Parent, FieldKind Kind)
{
    /// <summary>The <see cref="Parent"/> of a field at the top of its record.</summary>
    public const int NoParent = -1;

    public readonly bool IsTopLevel => Parent == NoParent;
}
