namespace CyberInvest.Solver;

/// <summary>
/// The model is valid, but the solver could not reach a policy accurate enough to use.
/// </summary>
/// <param name="message">The cause, and what to change in the model.</param>
public sealed class SolverException(string message) : Exception(message);
