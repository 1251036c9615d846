namespace CyberInvest.Solver;

/// <summary>
/// The logarithmic barriers that keep the rates above zero and the costs under budget. Each has a
/// yearly cost of its own to scale it, so neither the money unit nor a control's size matters.
/// </summary>
/// <param name="Strength">μ, which falls toward zero as the search goes on.</param>
/// <param name="ControlScales">A typical yearly cost of each control.</param>
/// <param name="BudgetScale">The same for the budget, or zero without one.</param>
internal sealed record Barrier(double Strength, double[] ControlScales, double BudgetScale)
{
    // Any weaker, and the budget left over would be lost in the rounding of the costs.
    private const double WeakestOnBudget = 1e-11;

    public double OnBudget => Math.Max(Strength, WeakestOnBudget) * BudgetScale;

    public double OnControl(int control) => Strength * ControlScales[control];

    /// <summary>What the barriers on the rates cost a year, roughly.</summary>
    public double OnAllControls() => Strength * ControlScales.Sum();
}
