using System.Text.Json;
using CyberInvest.Analysis;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

/// <summary>The fields of an <c>evaluation</c> line.</summary>
internal static class EvaluationJson
{
    public static void Write(Utf8JsonWriter json, EvaluationDetails details)
    {
        var evaluation = details.Evaluation;
        var comparison = evaluation.Comparison;
        json.WriteString("unit", comparison.Policy.Model.Economics.Unit);
        json.WriteNumber("horizon_years", comparison.Policy.Model.Economics.HorizonYears);
        json.WriteNumber("intensity", comparison.Start.Intensity);
        json.WriteNumber("level", comparison.Start.Level);
        json.WriteNumber("loading", evaluation.Loading);

        json.WriteObject("strategies", () => WriteStrategies(json, evaluation));
        json.WriteObject("gain", () => WriteGain(json, comparison.Gain));
        json.WriteObject("gordon_loeb", () => WriteGordonLoeb(json, evaluation.GordonLoeb));
        json.WriteNumberOrNull("lower_bound", evaluation.LowerBound);
        if (details.Cap is not null)
        {
            json.WriteObject("cap", () => WriteCap(json, details.Cap));
        }

        json.WriteList("premia_by_level", details.Premia, premium => WritePremium(json, premium));
        foreach (var curve in details.Curves)
        {
            WriteGainCurve(json, curve);
        }

        json.WriteObject("simulation", () => WriteSimulation(json, evaluation.Simulation));
    }

    /// <summary>The value, and its standard error under the same name with <c>_se</c>.</summary>
    public static void WriteEstimate(Utf8JsonWriter json, string name, Estimate estimate)
    {
        json.WriteNumber(name, estimate.Value);
        json.WriteNumber($"{name}_se", estimate.Error);
    }

    public static void WriteExceedance(Utf8JsonWriter json, IEnumerable<Exceedance> curve) =>
        json.WriteList("exceedance", curve, point =>
        {
            json.WriteNumber("loss", point.Loss);
            json.WriteNumber("probability", point.Probability);
        });

    private static void WriteStrategies(Utf8JsonWriter json, Evaluation evaluation)
    {
        foreach (var result in evaluation.Strategies)
        {
            var key = EvaluationWording.Key(result.Strategy);
            json.WriteObject(key, () => WriteStrategy(json, evaluation, result));
        }
    }

    private static void WriteStrategy(
        Utf8JsonWriter json,
        Evaluation evaluation,
        StrategyResult result
    )
    {
        json.WriteNumber("net_benefit", result.NetBenefit);
        WriteEstimate(json, "spend", result.Spend);
        WriteEstimate(json, "cost", result.Cost);
        WriteEstimate(json, "expected_loss", result.ExpectedLoss);
        WriteEstimate(json, "loss_std", result.LossDeviation);
        WriteEstimate(json, "premium", result.Premium);
        json.WriteNumber("opening_rate", evaluation.Comparison.OpeningRate(result.Strategy));

        var losses = evaluation.Simulation.Losses(result.Strategy);
        foreach (var percent in EvaluationDetails.ConfidencePercents)
        {
            WriteEstimate(json, $"var_{percent}", losses.ValueAtRisk(percent / 100.0));
            WriteEstimate(json, $"tvar_{percent}", losses.TailValueAtRisk(percent / 100.0));
        }

        WriteExceedance(json, losses.ExceedanceCurve());
    }

    private static void WriteGain(Utf8JsonWriter json, GainSplit gain)
    {
        json.WriteNumber("total", gain.Total);
        json.WriteNumber("level", gain.Level);
        json.WriteNumber("timing", gain.Timing);
        json.WriteNumber("reacting", gain.Reacting.Value);
        json.WriteString("reacting_method", EvaluationWording.Key(gain.Reacting.Method));
    }

    private static void WriteGordonLoeb(Utf8JsonWriter json, GordonLoeb classic)
    {
        json.WriteNumber("investment", classic.Investment);
        json.WriteNumber("net_benefit", classic.NetBenefit);
        json.WriteNumber("bound", classic.Bound);
    }

    private static void WriteCap(Utf8JsonWriter json, CapCost cap)
    {
        json.WriteNumber("max_rate", cap.MaxRate);
        json.WriteNumber("cost", cap.Cost);
        json.WriteNumber("uncapped_net_benefit", cap.UncappedBenefit);
        json.WriteNumber("uncapped_opening_rate", cap.UncappedRate);
    }

    private static void WritePremium(Utf8JsonWriter json, LevelPremium premium)
    {
        json.WriteNumber("level", premium.Level);
        json.WriteNumber("none", premium.NoInvestment);
        WriteEstimate(json, "optimal", premium.Optimal);
    }

    private static void WriteGainCurve(Utf8JsonWriter json, GainCurve curve) =>
        json.WriteList($"gain_by_{curve.Axis}", curve.Points, point =>
        {
            json.WriteNumber(curve.Axis, point.At);
            foreach (var rival in GainCurve.Rivals)
            {
                var percent = 100 * point.Comparison.GainOver(rival);
                json.WriteNumberOrNull(EvaluationWording.Key(rival), percent);
            }
        });

    private static void WriteSimulation(Utf8JsonWriter json, Simulation simulation)
    {
        json.WriteString("method", simulation.IsStepped ? "stepped" : "exact");
        json.WriteNumber("years", simulation.Years);
        json.WriteNumber("seed", simulation.Options.Seed);
        json.WriteString("losses", EvaluationWording.Key(simulation.Options.Losses));
        json.WriteBoolean("nearest_node", simulation.Options.NearestNode);
        json.WriteNumber("out_of_range_share", simulation.OutOfRange);
        WriteEstimate(json, "net_benefit", simulation.NetBenefit);
    }
}
