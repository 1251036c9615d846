namespace CyberInvest.Solver;

/// <summary>A solver's estimate of its own worst error, as shares: 0.001 is 0.1%.</summary>
/// <param name="Value">In the value.</param>
/// <param name="Rate">In the investment rate.</param>
public readonly record struct SolveError(double Value, double Rate)
{
    internal bool IsWithin(SolveError bound) => Value <= bound.Value && Rate <= bound.Rate;
}
