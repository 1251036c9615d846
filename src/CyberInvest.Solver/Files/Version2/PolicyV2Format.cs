using System.Buffers;
using MessagePack;

namespace CyberInvest.Solver.Version2;

/// <summary>The MessagePack array [model, insurance].</summary>
internal static class PolicyV2Format
{
    private const int Parts = 2;

    public static ReadOnlySpan<byte> Write(PolicyV2 policy)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(Parts);
        writer.Write(policy.Model);
        writer.Write(policy.Insurance);
        writer.Flush();
        return buffer.WrittenSpan;
    }

    public static PolicyV2 Read(ReadOnlySequence<byte> body)
    {
        var reader = new MessagePackReader(body);
        if (reader.ReadArrayHeader() != Parts)
        {
            throw new InvalidDataException($"The body must have {Parts} parts.");
        }

        var model = reader.ReadString() ?? "";
        var insurance = reader.ReadString() ?? "";
        return new PolicyV2(model, insurance);
    }
}
