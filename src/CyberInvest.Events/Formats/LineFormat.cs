namespace CyberInvest.Events;

/// <summary>A format that is a line of text.</summary>
internal abstract class LineFormat(string name, int rank = LogFormat.UsualRank)
    : LogFormat(name, rank)
{
    /// <summary>Whether it is looked for inside other records, such as syslog lines.</summary>
    public virtual bool CanBeWrapped => true;

    /// <summary>
    /// Adds the line's fields and describes it; or returns false, having changed nothing.
    /// </summary>
    public abstract bool TryRead(TextRange line, Fields fields, ParsedRecord record);
}
