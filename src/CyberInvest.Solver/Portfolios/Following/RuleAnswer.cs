namespace CyberInvest.Solver;

/// <summary>What a <see cref="LinearRule"/> says at one state.</summary>
/// <param name="MarginalValues">By control.</param>
/// <param name="Rates">The best rates within the budget.</param>
/// <param name="Markup">What the last unit spent returns. It is 1 under budget.</param>
/// <param name="FromStart">The <see cref="Movement"/> since the rule's start.</param>
/// <param name="SharesBudgetAlike">
/// Whether the budget binds as it did at the rule's start, and on the same controls.
/// </param>
internal readonly record struct RuleAnswer(
    double[] MarginalValues,
    double[] Rates,
    double Markup,
    double[] FromStart,
    bool SharesBudgetAlike
);
