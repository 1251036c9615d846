namespace CyberInvest.Events;

/// <summary>Yields records one at a time. Each is valid until the next call.</summary>
internal interface IRecordCursor
{
    ReadOnlySpan<byte> Current { get; }

    bool MoveNext();
}
