namespace CyberInvest.Solver;

/// <summary>
/// The logarithmic barriers that keep the rates above zero and the costs under budget. Each has a
/// yearly cost of its own to scale it, so neither the money unit nor a control's size matters.
/// </summary>
/// <param name="controlScales">A typical yearly cost of each control.</param>
/// <param name="budgetScale">The same for the budget, or zero without one.</param>
internal sealed class Barrier(double[] controlScales, double budgetScale)
{
    // Any weaker, and the budget left over would be lost in the rounding of the costs.
    private const double WeakestOnBudget = 1e-11;

    /// <summary>μ, which falls toward zero as the search goes on.</summary>
    public double Strength { get; set; }

    public double OnBudget => Math.Max(Strength, WeakestOnBudget) * budgetScale;

    public double ScaleOf(int control) => controlScales[control];

    public double OnControl(int control) => Strength * controlScales[control];

    /// <summary>What the barriers on the rates cost a year, roughly.</summary>
    public double OnAllControls() => Strength * controlScales.Sum();
}
