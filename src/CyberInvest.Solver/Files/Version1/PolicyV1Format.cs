using System.Buffers;
using System.Runtime.InteropServices;
using MessagePack;

namespace CyberInvest.Solver.Version1;

/// <summary>
/// The MessagePack array [model, scheme, errors and range, three axes, values, marginal values].
/// </summary>
internal static class PolicyV1Format
{
    private const int Parts = 8;
    private const int ErrorAndRangeNumbers = 5;

    // Ample for the model and the axes, so that the buffer never has to grow.
    private const int BytesBesideCells = 1 << 16;

    public static ReadOnlySpan<byte> Write(PolicyV1 policy)
    {
        var cellBytes = sizeof(float) * (policy.Values.Length + policy.MarginalValues.Length);
        var buffer = new ArrayBufferWriter<byte>(cellBytes + BytesBesideCells);
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(Parts);
        ModelV1Format.Write(ref writer, policy.Model);
        writer.Write(policy.Scheme);
        WriteNumbers(
            ref writer,
            [
                policy.ValueError,
                policy.RateError,
                policy.MinIntensity,
                policy.MaxIntensity,
                policy.MaxLevel,
            ]
        );
        WriteNumbers(ref writer, policy.YearsLeft);
        WriteNumbers(ref writer, policy.Levels);
        WriteNumbers(ref writer, policy.Intensities);

        // Little-endian, as is every platform this program runs on.
        writer.Write(MemoryMarshal.AsBytes(policy.Values.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(policy.MarginalValues.AsSpan()));
        writer.Flush();
        return buffer.WrittenSpan;
    }

    public static PolicyV1 Read(ReadOnlySequence<byte> body)
    {
        var reader = new MessagePackReader(body);
        reader.ReadArrayHeader();
        var model = ModelV1Format.Read(ref reader);
        var scheme = reader.ReadString() ?? "";
        if (reader.ReadArrayHeader() != ErrorAndRangeNumbers)
        {
            throw new InvalidDataException(
                $"The errors and the range must be {ErrorAndRangeNumbers} numbers."
            );
        }

        // The members are read in the order of the file.
        return new PolicyV1
        {
            Model = model,
            Scheme = scheme,
            ValueError = reader.ReadDouble(),
            RateError = reader.ReadDouble(),
            MinIntensity = reader.ReadDouble(),
            MaxIntensity = reader.ReadDouble(),
            MaxLevel = reader.ReadDouble(),
            YearsLeft = ReadNumbers(ref reader),
            Levels = ReadNumbers(ref reader),
            Intensities = ReadNumbers(ref reader),
            Values = ReadCells(ref reader),
            MarginalValues = ReadCells(ref reader),
        };
    }

    private static void WriteNumbers(ref MessagePackWriter writer, double[] numbers)
    {
        writer.WriteArrayHeader(numbers.Length);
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
