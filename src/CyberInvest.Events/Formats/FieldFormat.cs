namespace CyberInvest.Events;

/// <summary>A format known by its fields, whether they came from JSON or from a table.</summary>
internal abstract class FieldFormat(string name, int rank = LogFormat.UsualRank)
    : LogFormat(name, rank)
{
    public abstract bool Recognises(Fields fields);

    public abstract void Read(Fields fields, ParsedRecord record);
}
