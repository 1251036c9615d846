using System.Collections;

namespace CyberInvest.Agent;

/// <summary>
/// Maps each item as it is enumerated, so that writing a checkpoint needs no second copy of every
/// entity.
/// </summary>
internal sealed class MappedCollection<TSource, TResult>(
    IReadOnlyCollection<TSource> source,
    Func<TSource, TResult> map
) : IReadOnlyCollection<TResult>
{
    public int Count => source.Count;

    public IEnumerator<TResult> GetEnumerator() => source.Select(map).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
