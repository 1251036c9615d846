using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// A model that solves can have neighbours that do not. A comparison then goes without them.
/// </summary>
internal static class Solvable
{
    public static T? OrNull<T>(Func<T> solve)
        where T : class
    {
        try
        {
            return solve();
        }
        catch (SolverException)
        {
            return null;
        }
    }
}
