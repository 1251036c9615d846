using MessagePack;

namespace CyberInvest.Solver.Version1;

/// <summary>
/// The MessagePack array [numbers by key, unit, conditions, least severity, grouping gap in ticks].
/// </summary>
internal static class ModelV1Format
{
    private const int Parts = 5;
    private const long NoGroup = -1;

    public static void Write(ref MessagePackWriter writer, ModelV1 model)
    {
        var numbers = NumbersOf(model).Where(number => number.Value.HasValue).ToList();
        writer.WriteArrayHeader(Parts);
        writer.WriteMapHeader(numbers.Count);
        foreach (var (key, value) in numbers)
        {
            writer.Write(key);
            writer.Write(value.GetValueOrDefault());
        }

        writer.Write(model.Unit);
        writer.WriteArrayHeader(model.Where.Count);
        foreach (var condition in model.Where)
        {
            writer.Write(condition);
        }

        writer.Write(model.MinSeverity);
        writer.Write(model.GroupTicks ?? NoGroup);
    }

    public static ModelV1 Read(ref MessagePackReader reader)
    {
        reader.ReadArrayHeader();
        var numbers = ReadNumbers(ref reader);
        var unit = reader.ReadString() ?? "";
        var where = ReadConditions(ref reader);
        var minSeverity = reader.ReadString();
        var groupTicks = reader.ReadInt64();
        var model = new ModelV1
        {
            Baseline = Required(numbers, "baseline"),
            Decay = Required(numbers, "decay"),
            Jump = Required(numbers, "jump"),
            Initial = Required(numbers, "initial"),
            Class = Required(numbers, "class"),
            Vulnerability = Required(numbers, "vulnerability"),
            A = Required(numbers, "a"),
            B = Optional(numbers, "b"),
            MeanLoss = Required(numbers, "mean_loss"),
            AdjustmentCost = Required(numbers, "adjustment_cost"),
            Depreciation = Required(numbers, "depreciation"),
            HorizonYears = Required(numbers, "horizon_years"),
            UnitCost = Required(numbers, "unit_cost"),
            LossVariance = Optional(numbers, "loss_variance"),
            InitialLevel = Required(numbers, "initial_level"),
            TerminalWeight = Required(numbers, "terminal_weight"),
            TerminalExponent = Required(numbers, "terminal_exponent"),
            MaxRate = Optional(numbers, "max_rate"),
            Unit = unit,
            Where = where,
            MinSeverity = minSeverity,
            GroupTicks = groupTicks < 0 ? null : groupTicks,
        };

        // A number that was passed over would leave another model than the one that was solved.
        if (numbers.Keys.Except(NumbersOf(model).Keys).FirstOrDefault() is { } unknown)
        {
            throw new InvalidDataException($"Version 1 has no key {unknown}.");
        }

        return model;
    }

    private static OrderedDictionary<string, double?> NumbersOf(ModelV1 model) =>
        new()
        {
            ["baseline"] = model.Baseline,
            ["decay"] = model.Decay,
            ["jump"] = model.Jump,
            ["initial"] = model.Initial,
            ["class"] = model.Class,
            ["vulnerability"] = model.Vulnerability,
            ["a"] = model.A,
            ["b"] = model.B,
            ["mean_loss"] = model.MeanLoss,
            ["adjustment_cost"] = model.AdjustmentCost,
            ["depreciation"] = model.Depreciation,
            ["horizon_years"] = model.HorizonYears,
            ["unit_cost"] = model.UnitCost,
            ["loss_variance"] = model.LossVariance,
            ["initial_level"] = model.InitialLevel,
            ["terminal_weight"] = model.TerminalWeight,
            ["terminal_exponent"] = model.TerminalExponent,
            ["max_rate"] = model.MaxRate,
        };

    private static double Required(Dictionary<string, double> numbers, string key) =>
        Optional(numbers, key) ?? throw new InvalidDataException($"The key {key} is missing.");

    private static double? Optional(Dictionary<string, double> numbers, string key) =>
        numbers.TryGetValue(key, out var value) ? value : null;

    private static Dictionary<string, double> ReadNumbers(ref MessagePackReader reader)
    {
        var numbers = new Dictionary<string, double>();
        for (var left = reader.ReadMapHeader(); left > 0; left--)
        {
            var key = reader.ReadString() ?? "";
            numbers[key] = reader.ReadDouble();
        }

        return numbers;
    }

    private static string[] ReadConditions(ref MessagePackReader reader)
    {
        var conditions = new string[reader.ReadArrayHeader()];
        for (var i = 0; i < conditions.Length; i++)
        {
            conditions[i] = reader.ReadString() ?? "";
        }

        return conditions;
    }
}
