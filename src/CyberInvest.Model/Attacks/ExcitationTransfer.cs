namespace CyberInvest.Model;

/// <summary>
/// Carries an excitation from one process to another, when the model is replaced.
/// </summary>
internal static class ExcitationTransfer
{
    /// <summary>Whether the two differ in more than where they start.</summary>
    public static bool IsNeeded(HawkesProcess from, HawkesProcess to)
    {
        if (!from.Threats.SequenceEqual(to.Threats) || from.Terms.Length != to.Terms.Length)
        {
            return true;
        }

        for (var i = 0; i < to.Terms.Length; i++)
        {
            var sameStart = from.Terms[i] with { Initial = to.Terms[i].Initial };
            if (sameStart != to.Terms[i])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Each new term takes the weighted count of recent attacks from the most similar old one, and
    /// values each at its own jump. A term between threats that were not linked starts quiet.
    /// </summary>
    public static SmallVector Apply(SmallVector excitation, HawkesProcess from, HawkesProcess to)
    {
        var transferred = new SmallVector.Builder(to.Terms.Length);
        for (var i = 0; i < to.Terms.Length; i++)
        {
            var recentAttacks = 0.0;
            if (MostSimilar(from, to, to.Terms[i]) is { } old)
            {
                var excess = Math.Max(0, excitation[old] - from.QuietExcitation[old]);
                recentAttacks = excess / from.Terms[old].Jump;
            }

            transferred[i] = to.QuietExcitation[i] + (recentAttacks * to.Terms[i].Jump);
        }

        return transferred.Build();
    }

    /// <summary>The old term between the same threats whose time scale is nearest.</summary>
    private static int? MostSimilar(HawkesProcess from, HawkesProcess to, ExcitationTerm term)
    {
        int? nearest = null;
        var leastDistance = double.PositiveInfinity;
        for (var i = 0; i < from.Terms.Length; i++)
        {
            var old = from.Terms[i];
            var linksSameThreats =
                from.Threats[old.Target].Name == to.Threats[term.Target].Name
                && from.Threats[old.Source].Name == to.Threats[term.Source].Name;
            var distance = Math.Abs(Math.Log(old.Decay / term.Decay));
            if (linksSameThreats && old.Jump > 0 && distance < leastDistance)
            {
                nearest = i;
                leastDistance = distance;
            }
        }

        return nearest;
    }
}
