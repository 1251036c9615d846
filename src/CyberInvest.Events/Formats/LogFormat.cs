namespace CyberInvest.Events;

/// <summary>
/// A kind of record. To add one, derive from either class below in a new file:
/// <see cref="LogFormats"/> finds it.
/// </summary>
/// <param name="name">Its name in --format and in accounts.</param>
/// <param name="rank">
/// Lower ranks are tried first, which matters only where two formats could claim one record.
/// </param>
internal abstract class LogFormat(string name, int rank)
{
    public string Name => name;

    public int Rank => rank;
}

/// <summary>A format known by its fields, whether they came from JSON or from a table.</summary>
internal abstract class FieldFormat(string name, int rank = 50) : LogFormat(name, rank)
{
    public abstract bool Recognises(Fields fields);

    public abstract void Read(Fields fields, ParsedRecord record);
}

/// <summary>A format that is a line of text.</summary>
internal abstract class LineFormat(string name, int rank = 50) : LogFormat(name, rank)
{
    /// <summary>Whether it is looked for inside other records, such as syslog lines.</summary>
    public virtual bool CanBeWrapped => true;

    /// <summary>
    /// Adds the line's fields and describes it; or returns false, having changed nothing.
    /// </summary>
    public abstract bool TryRead(TextRange line, Fields fields, ParsedRecord record);
}
