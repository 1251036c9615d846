namespace CyberInvest.Model;

/// <summary>One way in which attacks make more attacks likely, on one time scale.</summary>
/// <param name="Target">The index of the threat whose rate it adds to.</param>
/// <param name="Source">The index of the threat whose attacks raise it.</param>
/// <param name="Decay">ξ, how fast it fades, per year.</param>
/// <param name="Jump">β, what each of the source's attacks adds to it.</param>
/// <param name="Initial">What it adds to the target's baseline at the start.</param>
internal readonly record struct ExcitationTerm(
    int Target,
    int Source,
    double Decay,
    double Jump,
    double Initial = 0
)
{
    /// <summary>β/ξ, the target's attacks that follow directly from one of the source's.</summary>
    public double Followers => Jump / Decay;
}
