namespace CyberInvest.Events;

/// <summary>
/// A kind of record. One that differs only in names and values is a <see cref="Description"/>. For
/// any other, derive from <see cref="FieldFormat"/> or <see cref="LineFormat"/> in a new file:
/// <see cref="LogFormats"/> finds it.
/// </summary>
/// <param name="name">Its name in <see cref="ReadOptions.Format"/> and in summaries.</param>
/// <param name="rank">
/// Lower ranks are tried first, which matters only where two formats could claim one record.
/// </param>
internal abstract class LogFormat(string name, int rank)
{
    /// <summary>The middle of the ranks, which run from 0 to 100.</summary>
    public const int UsualRank = 50;

    public string Name => name;

    public int Rank => rank;
}
