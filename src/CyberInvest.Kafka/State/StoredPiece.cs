namespace CyberInvest.Kafka;

/// <summary>One message of the state topic: a piece of a checkpoint.</summary>
internal sealed record StoredPiece(PieceAddress Address, byte[] Bytes)
{
    public PieceKey Key => Address.Key;
}

/// <summary>All that is needed to delete a piece.</summary>
/// <param name="Key">Its key.</param>
/// <param name="Partition">The partition of the state topic that holds it.</param>
internal readonly record struct PieceAddress(PieceKey Key, int Partition);
