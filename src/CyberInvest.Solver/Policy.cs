using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// A solved model: the optimal investment rate, and its worth, at every state. Immutable and safe
/// across threads.
/// </summary>
public sealed class Policy
{
    internal Policy(
        InvestmentModel model,
        PolicyTable table,
        PolicyRange range,
        string scheme,
        SolveError error
    )
    {
        Model = model;
        Table = table;
        Range = range;
        Scheme = scheme;
        Error = error;
        TypicalRate = Rate(
            0,
            model.Attacks.ExpectedIntensity(model.Attacks.Initial, model.Economics.HorizonYears),
            0
        );
    }

    /// <summary>The model it was solved from.</summary>
    public InvestmentModel Model { get; }

    /// <summary>The solver's estimate of its own error.</summary>
    public SolveError Error { get; }

    internal PolicyTable Table { get; }

    internal PolicyRange Range { get; }

    internal string Scheme { get; }

    /// <summary>
    /// The opening rate from level zero at an ordinary intensity: the yardstick for errors in small
    /// rates.
    /// </summary>
    internal double TypicalRate { get; }

    /// <summary>
    /// Whether a state lies in the solved range. Beyond it, <see cref="Rate"/> and
    /// <see cref="Value"/> give the edge value.
    /// </summary>
    public bool Covers(double intensity, double level) => Range.Covers(intensity, level);

    /// <summary>z*, the optimal investment per year.</summary>
    /// <param name="time">Years since the horizon began.</param>
    /// <param name="intensity">λ, attacks a year.</param>
    /// <param name="level">H, the security level.</param>
    public double Rate(double time, double intensity, double level) =>
        Model.Economics.BestRate(
            Table.MarginalValue(
                Model.Economics.HorizonYears - time,
                Math.Min(intensity, Range.MaxIntensity),
                Math.Min(level, Range.MaxLevel)
            )
        );

    /// <summary>V, the expected net benefit of following the policy to the horizon.</summary>
    /// <inheritdoc cref="Rate" path="/param"/>
    public double Value(double time, double intensity, double level)
    {
        var left = Model.Economics.HorizonYears - time;
        var held = Math.Min(level, Range.MaxLevel);
        return left > 0
            ? Math.Max(0, Table.Value(left, Math.Min(intensity, Range.MaxIntensity), held))
            : Model.Economics.TerminalValue(held);
    }
}

/// <summary>
/// The states a policy vouches for. Its table reaches further, to keep the edges' error out.
/// </summary>
internal readonly record struct PolicyRange(
    double MinIntensity,
    double MaxIntensity,
    double MaxLevel
)
{
    public bool Covers(double intensity, double level) =>
        intensity >= MinIntensity * (1 - 1e-9)
        && intensity <= MaxIntensity
        && level >= 0
        && level <= MaxLevel;
}
