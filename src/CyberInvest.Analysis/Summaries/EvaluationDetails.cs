namespace CyberInvest.Analysis;

/// <summary>An evaluation, with the further results that take time to work out.</summary>
/// <param name="Evaluation">The strategies side by side.</param>
/// <param name="Premia">Premia by starting level.</param>
/// <param name="Cap">What the cap costs, if there is one.</param>
/// <param name="Curves">The gains from other starts, if they were asked for.</param>
internal sealed record EvaluationDetails(
    Evaluation Evaluation,
    IReadOnlyList<LevelPremium> Premia,
    CapCost? Cap,
    IReadOnlyList<GainCurve> Curves
)
{
    /// <summary>The levels, in percent, at which insurers usually quote value at risk.</summary>
    public static IReadOnlyList<int> ConfidencePercents { get; } = [95, 99];

    public static EvaluationDetails Of(Evaluation evaluation, bool withCurves)
    {
        var premia = evaluation.PremiaByLevel();
        var cap = CapCost.Of(evaluation.Comparison);
        var curves = withCurves ? GainCurve.AllFrom(evaluation.Comparison) : [];
        return new EvaluationDetails(evaluation, premia, cap, curves);
    }
}
