namespace CyberInvest.Model;

/// <summary>
/// Draws attacks from the process exactly, one wait at a time, with no thinning loop.
/// </summary>
internal static class AttackSampler
{
    /// <summary>Attack times, in years from the start, up to <paramref name="years"/>.</summary>
    public static IEnumerable<double> Times(AttackProcess process, double years, ulong seed)
    {
        var random = new SeededRandom(seed);
        var time = 0.0;
        var intensity = process.Initial;
        while (true)
        {
            var wait = NextWait(process, intensity, random);
            time += wait;
            if (time >= years)
            {
                yield break;
            }

            intensity = process.Decayed(intensity, wait) + process.Jump;
            yield return time;
        }
    }

    /// <summary>Years until the next attack, given the intensity now.</summary>
    public static double NextWait(AttackProcess process, double intensity, SeededRandom random)
    {
        var wait = random.Exponential() / process.Baseline;
        var excess = intensity - process.Baseline;
        if (excess < 0)
        {
            // Below the baseline the intensity rises toward it, so candidates at the baseline rate
            // are thinned.
            while (random.Uniform() * process.Baseline > process.Decayed(intensity, wait))
            {
                wait += random.Exponential() / process.Baseline;
            }

            return wait;
        }

        // The excess holds only excess/ξ attacks in all, so its own next attack may never come.
        var remaining = 1 - (process.Decay * random.Exponential() / excess);
        return remaining > 0 ? Math.Min(wait, -Math.Log(remaining) / process.Decay) : wait;
    }
}
