using System.Buffers;
using CyberInvest.Solver.Version1;
using MessagePack;

namespace CyberInvest.Solver.Version3;

/// <summary>
/// Version 3 of the policy file: a table whose model says which counting rules it was made under.
/// Users hold such files, so it never changes.
/// </summary>
internal sealed record PolicyV3(int RulesVersion, PolicyV1 Table);

/// <summary>The MessagePack array [version of the rules, a body of version 1 as bytes].</summary>
internal static class PolicyV3Format
{
    private const int Parts = 2;

    public static ReadOnlySpan<byte> Write(PolicyV3 policy)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(Parts);
        writer.Write(policy.RulesVersion);
        writer.Write(PolicyV1Format.Write(policy.Table));
        writer.Flush();
        return buffer.WrittenSpan;
    }

    public static PolicyV3 Read(ReadOnlySequence<byte> body)
    {
        var reader = new MessagePackReader(body);
        if (reader.ReadArrayHeader() != Parts)
        {
            throw new InvalidDataException($"The body must have {Parts} parts.");
        }

        var rulesVersion = reader.ReadInt32();
        var table = reader.ReadBytes() ?? throw new InvalidDataException("There is no table.");
        return new PolicyV3(rulesVersion, PolicyV1Format.Read(table));
    }
}
