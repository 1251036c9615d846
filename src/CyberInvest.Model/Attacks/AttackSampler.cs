namespace CyberInvest.Model;

/// <summary>A drawn attack.</summary>
/// <param name="Years">When it comes, counted from where the drawing began.</param>
/// <param name="Threat">The index of its threat.</param>
internal readonly record struct SampledAttack(double Years, int Threat);

/// <summary>Draws attacks from a process exactly, one wait at a time.</summary>
internal static class AttackSampler
{
    /// <summary>Attack times, in years from the start, up to <paramref name="years"/>.</summary>
    public static IEnumerable<double> Times(AttackProcess process, double years, ulong seed) =>
        Attacks(HawkesProcess.Of(process), years, seed).Select(attack => attack.Years);

    /// <summary>The attacks from the start up to <paramref name="years"/>, in order.</summary>
    public static IEnumerable<SampledAttack> Attacks(
        HawkesProcess process,
        double years,
        ulong seed
    )
    {
        var random = new SeededRandom(seed);
        var time = 0.0;
        var excitation = process.InitialExcitation;
        while (true)
        {
            var next = Next(process, excitation, random);
            time += next.Years;
            if (time >= years)
            {
                yield break;
            }

            excitation = process.Raised(process.Faded(excitation, next.Years), next.Threat);
            yield return next with
            {
                Years = time,
            };
        }
    }

    /// <summary>The next attack: the soonest of those that the terms would each cause.</summary>
    public static SampledAttack Next(
        HawkesProcess process,
        SmallVector excitation,
        SeededRandom random
    )
    {
        var soonest = new SampledAttack(double.PositiveInfinity, Threat: 0);
        for (var i = 0; i < process.Terms.Length; i++)
        {
            var term = process.Terms[i];
            var wait = Wait(excitation[i], process.QuietExcitation[i], term.Decay, random);
            if (wait < soonest.Years)
            {
                soonest = new SampledAttack(wait, term.Target);
            }
        }

        return soonest;
    }

    /// <summary>Years until an attack, at an intensity that relaxes toward a baseline.</summary>
    private static double Wait(double intensity, double baseline, double decay, SeededRandom random)
    {
        var wait = baseline > 0 ? random.Exponential() / baseline : double.PositiveInfinity;
        var excess = intensity - baseline;
        if (excess < 0)
        {
            // Below the baseline the intensity rises toward it, so candidates at the baseline rate
            // are thinned.
            while (random.Uniform() * baseline > Relaxation.Value(intensity, baseline, decay, wait))
            {
                wait += random.Exponential() / baseline;
            }

            return wait;
        }

        // The excess holds only excess/ξ attacks in all, so its own next attack may never come.
        var remaining = 1 - (decay * random.Exponential() / excess);
        return remaining > 0 ? Math.Min(wait, -Math.Log(remaining) / decay) : wait;
    }
}
