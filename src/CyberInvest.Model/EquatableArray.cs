using System.Collections;
using System.Collections.Immutable;

namespace CyberInvest.Model;

/// <summary>
/// An immutable list that is compared by its items, as a record that holds it needs.
/// </summary>
internal sealed class EquatableArray<T>(IEnumerable<T> items)
    : IReadOnlyList<T>,
        IEquatable<EquatableArray<T>>
{
    private readonly ImmutableArray<T> _items = items.ToImmutableArray();

    public int Count => _items.Length;

    public T this[int index] => _items[index];

    public EquatableArray<T> With(int index, T item) => new(_items.SetItem(index, item));

    public bool Equals(EquatableArray<T>? other) =>
        other is not null && _items.AsSpan().SequenceEqual(other._items.AsSpan());

    public override bool Equals(object? obj) => Equals(obj as EquatableArray<T>);

    public override int GetHashCode() => Count;

    public IEnumerator<T> GetEnumerator() => _items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
