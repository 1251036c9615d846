namespace CyberInvest.Events;

/// <summary>Receives each parsed record, which is valid only during the call.</summary>
internal interface IRecordSink
{
    void Accept(ParsedRecord record);
}
