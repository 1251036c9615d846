namespace CyberInvest.Solver.Version2;

/// <summary>
/// Version 2 of the policy file, which holds a portfolio. Users hold such files, so it never
/// changes. Plans are not stored, because making one takes milliseconds.
/// </summary>
/// <param name="Model">The text of a portfolio file.</param>
/// <param name="Insurance">The name of the chosen offer, or "none".</param>
internal sealed record PolicyV2(string Model, string Insurance);
