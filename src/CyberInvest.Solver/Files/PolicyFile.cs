using System.Buffers;
using System.Runtime.InteropServices;
using CyberInvest.Model;
using MessagePack;

namespace CyberInvest.Solver;

/// <summary>Reads and writes policy files.</summary>
public static class PolicyFile
{
    private const long MaxBytes = 1 << 30;

    private static readonly Envelope Envelope = new(
        "CyberInvest policy", Version: 1, "policy file", "Make one from a model file with `cyberinvest solve MODEL -o POLICY`.");

    /// <summary>Writes a policy, with its model. A reader sees the old file or the new, never a part.</summary>
    public static void Save(Policy policy, string path) => AtomicFile.Write(path, Serialize(policy));

    /// <summary>Reads a policy.</summary>
    /// <exception cref="InvalidDataException">The file is cut, damaged, from a newer release, or not a policy.</exception>
    public static Policy Load(string path) => new FileInfo(path) is { Exists: true, Length: > MaxBytes }
        ? throw new InvalidDataException($"{path}: this is too large to be a {Envelope.Kind}. {Envelope.Remedy}")
        : Deserialize(File.ReadAllBytes(path), path);

    /// <summary>Whether a file begins as a policy file does, whatever its name.</summary>
    internal static bool IsPolicy(string path)
    {
        using var file = File.OpenRead(path);
        return file.CanSeek && Envelope.Opens(file);
    }

    internal static byte[] Serialize(Policy policy)
    {
        var buffer = new ArrayBufferWriter<byte>((8 * policy.Table.Values.Length) + (1 << 16));
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(8);
        WriteModel(ref writer, policy.Model);
        writer.Write(policy.Scheme);
        WriteNumbers(ref writer,
            [policy.Error.Value, policy.Error.Rate, policy.Range.MinIntensity, policy.Range.MaxIntensity, policy.Range.MaxLevel]);
        WriteNumbers(ref writer, policy.Table.YearsLeft.Nodes);
        WriteNumbers(ref writer, policy.Table.Levels.Nodes);
        WriteNumbers(ref writer, policy.Table.Intensities.Nodes);

        // Little-endian, as is every platform this program runs on.
        writer.Write(MemoryMarshal.AsBytes(policy.Table.Values.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(policy.Table.MarginalValues.AsSpan()));
        writer.Flush();
        return Envelope.Wrap(buffer.WrittenSpan);
    }

    internal static Policy Deserialize(ReadOnlyMemory<byte> file, string name)
    {
        var reader = new MessagePackReader(Envelope.Unwrap(file, name).Body);
        try
        {
            reader.ReadArrayHeader();
            var (model, scheme, facts) = (ReadModel(ref reader), reader.ReadString() ?? "", ReadNumbers(ref reader));
            var table = new PolicyTable(
                new(ReadNumbers(ref reader)), new(ReadNumbers(ref reader)), new(ReadNumbers(ref reader)),
                ReadCells(ref reader), ReadCells(ref reader));
            return facts is [var valueError, var rateError, var minIntensity, var maxIntensity, var maxLevel]
                ? new(model, table, new(minIntensity, maxIntensity, maxLevel), scheme, new(valueError, rateError))
                : throw Envelope.Damaged(name);
        }
        catch (Exception fault) when (fault
            is MessagePackSerializationException or EndOfStreamException or ArgumentException
            or InvalidOperationException or InvalidDataException)
        {
            throw Envelope.Damaged(name);
        }
    }

    private static void WriteModel(ref MessagePackWriter writer, InvestmentModel model)
    {
        var numbers = ModelParameter.All.Select(parameter => (parameter.Key, Value: parameter.Get(model))).Where(n => n.Value.HasValue)
            .ToList();
        writer.WriteArrayHeader(5);
        writer.WriteMapHeader(numbers.Count);
        foreach (var (key, value) in numbers)
        {
            writer.Write(key);
            writer.Write(value.GetValueOrDefault());
        }

        writer.Write(model.Economics.Unit);
        writer.WriteArrayHeader(model.Counting.Where.Count);
        foreach (var condition in model.Counting.Where)
        {
            writer.Write(condition);
        }

        writer.Write(model.Counting.MinSeverity);
        writer.Write(model.Counting.Group?.Ticks ?? -1);
    }

    private static InvestmentModel ReadModel(ref MessagePackReader reader)
    {
        var model = InvestmentModel.Standard;
        reader.ReadArrayHeader();
        for (var left = reader.ReadMapHeader(); left > 0; left--)
        {
            var key = reader.ReadString();
            model = ModelParameter.All.First(parameter => parameter.Key == key).With(model, reader.ReadDouble());
        }

        var economics = model.Economics with { Unit = reader.ReadString() ?? "" };
        var where = new string[reader.ReadArrayHeader()];
        for (var i = 0; i < where.Length; i++)
        {
            where[i] = reader.ReadString() ?? "";
        }

        var (minSeverity, group) = (reader.ReadString(), reader.ReadInt64());
        var counting = new CountingRules { Where = where, MinSeverity = minSeverity, Group = group < 0 ? null : new TimeSpan(group) };
        return (model with { Economics = economics, Counting = counting }).Validated();
    }

    private static void WriteNumbers(ref MessagePackWriter writer, IReadOnlyList<double> numbers)
    {
        writer.WriteArrayHeader(numbers.Count);
        foreach (var number in numbers)
        {
            writer.Write(number);
        }
    }

    private static double[] ReadNumbers(ref MessagePackReader reader)
    {
        var numbers = new double[reader.ReadArrayHeader()];
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = reader.ReadDouble();
        }

        return numbers;
    }

    private static float[] ReadCells(ref MessagePackReader reader) =>
        MemoryMarshal.Cast<byte, float>(reader.ReadBytes().GetValueOrDefault().FirstSpan).ToArray();
}
