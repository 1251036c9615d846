using System.Text.Json;
using CyberInvest.Analysis;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

/// <summary>The fields of an <c>evaluation</c> line.</summary>
internal static class EvaluationJson
{
    public static void Write(Utf8JsonWriter json, Findings findings)
    {
        var evaluation = findings.Evaluation;
        var comparison = findings.Evaluation.Comparison;
        json.WriteString("unit", comparison.Policy.Model.Economics.Unit);
        json.WriteNumber("horizon_years", comparison.Policy.Model.Economics.HorizonYears);
        json.WriteNumber("intensity", comparison.Start.Intensity);
        json.WriteNumber("level", comparison.Start.Level);
        json.WriteNumber("loading", evaluation.Loading);
        json.WriteObject("strategies", () =>
        {
            foreach (var result in evaluation.Strategies)
            {
                json.WriteObject(EvaluationWording.Key(result.Strategy), () =>
                    WriteStrategy(json, evaluation, result)
                );
            }
        });
        json.WriteObject("gain", () =>
        {
            json.WriteNumber("total", comparison.Gain.Total);
            json.WriteNumber("level", comparison.Gain.Level);
            json.WriteNumber("timing", comparison.Gain.Timing);
            json.WriteNumber("reacting", comparison.Gain.Reacting.Value);
            json.WriteString(
                "reacting_method",
                EvaluationWording.Key(comparison.Gain.Reacting.Method)
            );
        });
        WriteBenchmarks(json, evaluation, findings.Cap);
        json.WriteList("premia_by_level", findings.Premia, premium =>
        {
            json.WriteNumber("level", premium.Level);
            json.WriteNumber("none", premium.NoInvestment);
            WriteEstimate(json, "optimal", premium.Optimal);
        });
        foreach (var curve in findings.Curves)
        {
            json.WriteList($"gain_by_{curve.Axis}", curve.Points, point =>
            {
                json.WriteNumber(curve.Axis, point.At);
                foreach (var rival in Findings.Rivals)
                {
                    json.WriteNumberOrNull(
                        EvaluationWording.Key(rival),
                        100 * point.Comparison.GainOver(rival)
                    );
                }
            });
        }

        json.WriteObject("simulation", () => WriteSimulation(json, evaluation.Simulation));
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
        foreach (var confidence in Findings.Confidences)
        {
            WriteEstimate(json, $"var_{confidence}", losses.ValueAtRisk(confidence / 100.0));
            WriteEstimate(json, $"tvar_{confidence}", losses.TailValueAtRisk(confidence / 100.0));
        }

        json.WriteList("exceedance", losses.ExceedanceCurve(), point =>
        {
            json.WriteNumber("loss", point.Loss);
            json.WriteNumber("probability", point.Probability);
        });
    }

    private static void WriteBenchmarks(Utf8JsonWriter json, Evaluation evaluation, CapCost? cap)
    {
        var (investment, benefit, bound) = evaluation.GordonLoeb;
        json.WriteObject("gordon_loeb", () =>
        {
            json.WriteNumber("investment", investment);
            json.WriteNumber("net_benefit", benefit);
            json.WriteNumber("bound", bound);
        });
        json.WriteNumberOrNull("lower_bound", evaluation.LowerBound);
        if (cap is not null)
        {
            json.WriteObject("cap", () =>
            {
                json.WriteNumber("max_rate", cap.MaxRate);
                json.WriteNumber("cost", cap.Cost);
                json.WriteNumber("uncapped_net_benefit", cap.UncappedBenefit);
                json.WriteNumber("uncapped_opening_rate", cap.UncappedRate);
            });
        }
    }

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

    public static void WriteEstimate(Utf8JsonWriter json, string name, Estimate estimate)
    {
        json.WriteNumber(name, estimate.Value);
        json.WriteNumber($"{name}_se", estimate.Error);
    }
}
