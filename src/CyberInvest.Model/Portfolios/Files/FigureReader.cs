using static CyberInvest.Model.ValidRange;

namespace CyberInvest.Model;

/// <summary>Reads the figures that a portfolio may state as a pair of numbers.</summary>
internal static class FigureReader
{
    private const string LossForms =
        "{ low = 15, high = 600 } (a 90% interval), { median = 120, p95 = 2500 } "
        + "or { mean = 4, variance = 30 }";

    /// <summary>A number in a range, or an interval above 0, that a table must hold.</summary>
    public static Uncertain Amount(TomlEntry table, string key, ValidRange valid)
    {
        var entry = table.Require(key, "a number, or a 90% interval such as { low = 1, high = 4 }");
        if (entry.Kind != TomlKind.Table)
        {
            return Uncertain.Exactly(entry.AsNumber(valid));
        }

        var ends = Ordered(entry, "low", "high", Positive);
        var amount = Uncertain.Amount(ends.Lower, ends.Upper);
        RefuseHugeMean(entry, amount.Mean);
        return amount;
    }

    public static Uncertain ShareOf(TomlEntry entry)
    {
        if (entry.Kind != TomlKind.Table)
        {
            return Uncertain.Exactly(entry.AsNumber(Share));
        }

        var ends = Ordered(entry, "low", "high", Share);
        return Uncertain.Share(ends.Lower, ends.Upper);
    }

    /// <summary>A threat's <c>loss</c>, with its <c>max_loss</c>.</summary>
    public static LossLaw Loss(TomlEntry threat)
    {
        var entry = threat.Require("loss", LossForms);
        var loss = UncutLoss(entry);
        RefuseHugeMean(entry, loss.Mean);
        return loss with
        {
            MaxLoss = threat.OptionalNumber("max_loss", Positive) ?? double.PositiveInfinity,
        };
    }

    private static LossLaw UncutLoss(TomlEntry entry)
    {
        var firstKey = entry.Kind == TomlKind.Table ? entry.Children.FirstOrDefault()?.Key : null;
        if (firstKey is "low" or "high")
        {
            var ends = Ordered(entry, "low", "high", Positive);
            return LossLaw.FromInterval(ends.Lower, ends.Upper);
        }

        if (firstKey is "median" or "p95")
        {
            var ends = Ordered(entry, "median", "p95", Positive);
            return LossLaw.FromMedian(ends.Lower, ends.Upper);
        }

        if (firstKey is "mean" or "variance")
        {
            entry.AllowKeys("mean", "variance");
            var mean = entry.Number("mean", Positive);
            return LossLaw.FromMoments(mean, entry.Number("variance", Variance));
        }

        throw entry.Error($"{entry.Path} must be {LossForms}.");
    }

    private static Ends Ordered(TomlEntry entry, string lowerKey, string upperKey, ValidRange valid)
    {
        entry.AllowKeys(lowerKey, upperKey);
        var lower = entry.Number(lowerKey, valid);
        var upper = entry.Number(upperKey, valid);
        if (lower > upper)
        {
            throw entry.Error(
                $"in {entry.Path}, {TomlPair.Of(lowerKey, lower)} is above "
                    + $"{TomlPair.Of(upperKey, upper)}. Swap them, or correct the wrong one."
            );
        }

        return new Ends(lower, upper);
    }

    private static void RefuseHugeMean(TomlEntry entry, double mean)
    {
        if (!NotNegative.Holds(mean))
        {
            throw entry.Error(
                $"{entry.Path} is so wide that its mean is above 1e18. Bring its figures closer."
            );
        }
    }

    private readonly record struct Ends(double Lower, double Upper);
}
