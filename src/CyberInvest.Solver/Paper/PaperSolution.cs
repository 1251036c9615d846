using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// A model solved by the paper's scheme. That has no error control, so it is measured against the
/// converged solution.
/// </summary>
/// <param name="Policy">
/// The policy. Its error is the worst over the whole grid, edges included.
/// </param>
/// <param name="TypicalError">Its worst error along an ordinary year.</param>
internal sealed record PaperSolution(Policy Policy, SolveError TypicalError)
{
    public const string SchemeName = "paper";

    private static readonly SolveError Tolerance = new(Value: 0.01, Rate: 0.05);

    /// <exception cref="InvalidDataException">The paper's grid cannot hold the model.</exception>
    public static PaperSolution Of(InvestmentModel model, Action<double>? progress = null)
    {
        var grid = new PaperGrid(model.Validated());
        var converged = HjbSolver.Solve(model);
        var ordinary = OrdinaryYear(converged);
        if (ordinary.Max(state => state.Level) is > PaperGrid.TopLevel and var highest)
        {
            throw PaperGrid.Refusal(
                $"it ends at security level {PaperGrid.TopLevel}, and an ordinary year reaches {highest:G3}"
            );
        }

        var rough = new Policy(
            model,
            MethodOfLines.Solve(model, grid, progress),
            grid.Range,
            SchemeName,
            default
        );
        SolveError Error(List<State> states) =>
            new(
                WorstGap(
                    states,
                    ordinary,
                    state => state.Value(rough),
                    state => state.Value(converged)
                ),
                WorstGap(
                    states,
                    ordinary,
                    state => state.Rate(rough),
                    state => state.Rate(converged)
                )
            );
        var typical = Error(ordinary);
        if (!(typical.IsWithin(Tolerance) && rough.Table.IsFinite()))
        {
            throw PaperGrid.Refusal(
                $"in an ordinary year it is off by {typical.Value:0.0%} in value and {typical.Rate:0.0%} in rate"
            );
        }

        var shared = grid.Range with
        {
            MaxIntensity = Math.Min(grid.Range.MaxIntensity, converged.Range.MaxIntensity),
            MaxLevel = Math.Min(grid.Range.MaxLevel, converged.Range.MaxLevel),
        };
        var worst = Error([.. ordinary, .. Everywhere(shared, model.Economics.HorizonYears)]);
        return new(new(model, rough.Table, shared, SchemeName, worst), typical);
    }

    /// <summary>
    /// Figures near zero are measured against a fifth of the largest in an ordinary year.
    /// </summary>
    private static double WorstGap(
        List<State> states,
        List<State> ordinary,
        Func<State, double> rough,
        Func<State, double> converged
    )
    {
        var small = ordinary.Max(state => Math.Max(rough(state), converged(state))) / 5;
        return small == 0
            ? 0
            : states.Max(state =>
                Math.Abs(rough(state) - converged(state)) / Math.Max(converged(state), small)
            );
    }

    /// <summary>
    /// States all over a range, edges included, but for the last days, when the true rate at level
    /// zero has no bound.
    /// </summary>
    private static IEnumerable<State> Everywhere(PolicyRange range, double horizon)
    {
        double[] shares = [.. Enumerable.Range(0, 15).Select(i => i / 14.0)];
        return from time in shares
            from intensity in shares
            from level in shares
            select new State(
                0.98 * horizon * time,
                double.Lerp(range.MinIntensity, range.MaxIntensity, intensity),
                range.MaxLevel * level * level
            );
    }

    /// <summary>
    /// The states that the policy leads through while the intensity keeps to its expected path.
    /// </summary>
    private static List<State> OrdinaryYear(Policy policy)
    {
        const int Steps = 2000;
        var (attacks, _, economics) = policy.Model;
        var step = economics.HorizonYears / Steps;
        List<State> states = [new(0, attacks.Initial, economics.InitialLevel)];
        while (states.Count < Steps)
        {
            var (time, intensity, level) = states[^1];
            states.Add(
                new(
                    time + step,
                    attacks.ExpectedIntensity(intensity, step),
                    economics.LevelAfter(level, policy.Rate(time, intensity, level), step)
                )
            );
        }

        return states;
    }

    private readonly record struct State(double Time, double Intensity, double Level)
    {
        public double Value(Policy policy) => policy.Value(Time, Intensity, Level);

        public double Rate(Policy policy) => policy.Rate(Time, Intensity, Level);
    }
}
