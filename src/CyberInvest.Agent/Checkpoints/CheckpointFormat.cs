using CyberInvest.Solver;
using MessagePack;
using MessagePack.Resolvers;

namespace CyberInvest.Agent;

/// <summary>A checkpoint as bytes: compressed MessagePack maps, by property name, in the same frame as a policy file.</summary>
internal static class CheckpointFormat
{
    public static readonly Envelope Envelope = new(
        "CyberInvest checkpoint", Version: 1, "checkpoint",
        "Put back a copy, or start with a new, empty state to rebuild it from what the feed still holds.");

    public static readonly MessagePackSerializerOptions Options =
        ContractlessStandardResolverAllowPrivate.Options.WithCompression(MessagePackCompression.Lz4BlockArray);

    public static byte[] Write(Checkpoint checkpoint) => Envelope.Wrap(MessagePackSerializer.Serialize(checkpoint, Options));

    /// <summary><paramref name="name"/> is for messages.</summary>
    public static Checkpoint Read(byte[] bytes, string name)
    {
        try
        {
            return MessagePackSerializer.Deserialize<Checkpoint>(Envelope.Unwrap(bytes, name).Body, Options);
        }
        catch (MessagePackSerializationException)
        {
            throw Envelope.Damaged(name);
        }
    }
}
