namespace CyberInvest.Solver;

/// <summary>
/// Some years through which to follow a policy. They hold no attack, no period's end and no time
/// to plan.
/// </summary>
/// <param name="Years">How long it lasts.</param>
/// <param name="Horizon">The planning periods.</param>
/// <param name="Tolerance">See <see cref="FollowOptions.Tolerance"/>.</param>
/// <param name="IsSteady">See <see cref="FollowOptions.IsSteady"/>.</param>
internal readonly record struct Stretch(
    double Years,
    Horizon Horizon,
    double Tolerance,
    bool IsSteady
);
