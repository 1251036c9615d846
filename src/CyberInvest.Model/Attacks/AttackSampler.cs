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

    /// <summary>The attacks up to <paramref name="years"/>, in order, with no rhythm.</summary>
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

    /// <summary>
    /// The attacks in the years after a time in UTC ticks, in order, each threat with its rhythm.
    /// </summary>
    public static IEnumerable<SampledAttack> AttacksFrom(
        HawkesProcess process,
        long start,
        double years,
        ulong seed
    ) =>
        process.HasRhythm
            ? RhythmicAttacks(process, start, years, seed)
            : Attacks(process, years, seed);

    /// <summary>The next attack after a time in UTC ticks, each threat with its rhythm.</summary>
    public static SampledAttack NextAfter(
        HawkesProcess process,
        SmallVector excitation,
        long time,
        SeededRandom random
    )
    {
        if (!process.HasRhythm)
        {
            return Next(process, excitation, random);
        }

        Span<double> clockWaits = stackalloc double[process.Threats.Length];
        clockWaits.Fill(double.PositiveInfinity);
        for (var i = 0; i < process.Terms.Length; i++)
        {
            var term = process.Terms[i];
            var wait = Wait(excitation[i], process.QuietExcitation[i], term.Decay, random);
            clockWaits[term.Target] = Math.Min(clockWaits[term.Target], wait);
        }

        var soonest = new SampledAttack(double.PositiveInfinity, Threat: 0);
        for (var threat = 0; threat < clockWaits.Length; threat++)
        {
            var due = process.Threats[threat].After(time, clockWaits[threat]);
            var wait = Utc.YearsBetween(time, due);
            if (due != Utc.Never && wait < soonest.Years)
            {
                soonest = new SampledAttack(wait, threat);
            }
        }

        return soonest;
    }

    /// <summary>
    /// The next attack, with no rhythm: the soonest of those that the terms would each cause.
    /// </summary>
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

    private static IEnumerable<SampledAttack> RhythmicAttacks(
        HawkesProcess process,
        long start,
        double years,
        ulong seed
    )
    {
        var random = new SeededRandom(seed);
        var time = start;
        var excitation = process.InitialExcitation;
        while (true)
        {
            var next = NextAfter(process, excitation, time, random);
            if (Utc.YearsBetween(start, time) + next.Years >= years)
            {
                yield break;
            }

            var due = time + Years.ToSpan(next.Years).Ticks;
            excitation = process.Raised(process.FadedBetween(excitation, time, due), next.Threat);
            time = due;
            yield return next with
            {
                Years = Utc.YearsBetween(start, time),
            };
        }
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
