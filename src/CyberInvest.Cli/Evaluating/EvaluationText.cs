using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

/// <summary>An evaluation of the paper's model, as tables and sentences.</summary>
internal sealed class EvaluationText(Terminal terminal, EvaluationDetails details)
{
    private readonly Evaluation _evaluation = details.Evaluation;
    private readonly StrategyTables _tables = new(terminal, details.Evaluation);

    public void Write()
    {
        var model = _evaluation.Comparison.Policy.Model;
        _tables.WriteStart(model.Economics.UnitCost);
        WriteLine("");
        _tables.WriteStrategies(model.Attacks.Baseline, _evaluation.Comparison.MeanRate);
        _tables.WriteGain();
        _tables.WriteBenchmarks();
        _tables.WriteCap(details.Cap);
        _tables.WriteTails(_evaluation.Simulation.Options.Losses);
        WritePremia();
        if (details.Curves.Count > 0)
        {
            _tables.WriteExceedance(_evaluation.Simulation.Years);
        }

        foreach (var curve in details.Curves)
        {
            WriteGainCurve(curve);
        }

        WriteMethod();
    }

    private void WritePremia()
    {
        var table = new TextTable(
            "level",
            EvaluationWording.Name(Strategy.None),
            EvaluationWording.Name(Strategy.Optimal)
        );
        foreach (var premium in details.Premia)
        {
            table.Add(
                $"{premium.Level:#,0.############}",
                _tables.TailScale[premium.NoInvestment],
                _tables.WithError(premium.Optimal)
            );
        }

        WriteLine("\nPremium by starting security level:");
        table.Write(terminal);
    }

    private void WriteGainCurve(GainCurve curve)
    {
        var table = new TextTable([curve.Axis, .. GainCurve.Rivals.Select(EvaluationWording.Name)]);
        foreach (var point in curve.Points)
        {
            var gains = GainCurve.Rivals.Select(point.Comparison.GainOver);
            table.Add([Figures.Rounded(point.At), .. gains.Select(PercentOrDash)]);
        }

        WriteLine($"\nThe policy's gain over each strategy, by starting {curve.Axis}:");
        table.Write(terminal);
    }

    private void WriteMethod()
    {
        var simulated = _evaluation.Simulation.NetBenefit;
        var scale = _tables.BenefitScale;
        WriteLine($"\n{EvaluationWording.Method(_evaluation.Simulation)}");
        WriteLine(
            "As a check, the policy's simulated net benefit is "
                + $"{scale[simulated.Value]} {scale.PlusOrMinus(simulated.Error)}."
        );
    }

    private static string PercentOrDash(double? share) =>
        share is null ? "-" : $"{100 * share:N2}%";

    private void WriteLine(string text) => terminal.Out.WriteLine(text);
}
