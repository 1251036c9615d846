using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>Where following a policy has led.</summary>
/// <param name="Level">H.</param>
/// <param name="Spend">∫z dt.</param>
/// <param name="SquaredRate">∫z² dt; the adjustment cost is γ/2 times this.</param>
internal readonly record struct Holding(double Level, double Spend = 0, double SquaredRate = 0);

/// <summary>
/// Integrates dH = (z* − ρH)dt between attacks with Bogacki-Shampine steps, under an error bound.
/// </summary>
/// <param name="policy">The policy to follow.</param>
/// <param name="tolerance">
/// The error allowed in H, as a share of the money flowing in and out of it.
/// </param>
/// <param name="rolling">Whether the policy always looks a whole horizon ahead.</param>
internal sealed class PolicyPath(Policy policy, double tolerance, bool rolling = false)
{
    private readonly AttackProcess _attacks = policy.Model.Attacks;
    private readonly double _depreciation = policy.Model.Economics.Depreciation;

    // A longer step could straddle a whole spell of investment and see zero at both ends.
    private readonly double _longestStep = policy.Model.Economics.HorizonYears / 16;

    // Steps below this share one allowance, or clusters of seconds would be traced at great cost
    // for no money.
    private readonly double _briefStep = policy.Model.Economics.HorizonYears * 1e-4;

    public double Rate(double time, double intensity, double level) =>
        policy.Rate(rolling ? 0 : time, intensity, level);

    /// <summary>Follows the policy for some years with no attack, within one horizon.</summary>
    /// <param name="holding">The position at <paramref name="time"/>.</param>
    /// <param name="time">Years since the horizon began.</param>
    /// <param name="intensity">λ at that time.</param>
    /// <param name="rate">The rate at that time, which callers already know.</param>
    /// <param name="years">How long to follow it.</param>
    public Holding Follow(Holding holding, double time, double intensity, double rate, double years)
    {
        var (level, spend, squared) = holding;
        var baseline = _attacks.Baseline;
        var step = _longestStep;
        while (years > 0)
        {
            step = Math.Min(step, years);
            var quarter = Math.Exp(-_attacks.Decay * step / 4);
            var excess = intensity - baseline;
            var half = quarter * quarter;
            var allowed =
                tolerance
                * (rate + (_depreciation * level) + (policy.TypicalRate / 100))
                * Math.Max(step, _briefStep);

            var k1 = rate - (_depreciation * level);
            var level2 = level + (step * k1 / 2);
            var z2 = Rate(time + (step / 2), baseline + (excess * half), level2);
            var k2 = z2 - (_depreciation * level2);

            // Where attacks come thickly the midpoint is enough. Its error is under the rate's
            // change times how much that bends in a step.
            var bend = step * (_attacks.Decay + (1 / _briefStep));
            if (bend < 1 && Math.Abs(k2 - k1) * step * bend <= allowed)
            {
                level = level + (step * k2);
                spend = spend + (step * z2);
                squared = squared + (step * z2 * z2);
                time = time + step;
                years = years - step;
                intensity = baseline + (excess * half * half);
                rate = years > 0 ? Rate(time, intensity, level) : rate;
                step *= 4;
                continue;
            }

            var level3 = level + (0.75 * step * k2);
            var z3 = Rate(time + (0.75 * step), baseline + (excess * half * quarter), level3);
            var k3 = z3 - (_depreciation * level3);
            var nextLevel = level + Blend(step, k1, k2, k3);
            var nextIntensity = baseline + (excess * half * half);
            var z4 = Rate(time + step, nextIntensity, nextLevel);
            var error =
                step
                * Math.Abs(
                    (-5 * k1) + (6 * k2) + (8 * k3) - (9 * (z4 - (_depreciation * nextLevel)))
                )
                / 72;

            // The last test ends the search at a jump in the rate, where no step would ever be
            // small enough.
            if (error <= allowed || step < _briefStep * 1e-8)
            {
                spend += Blend(step, rate, z2, z3);
                squared += Blend(step, rate * rate, z2 * z2, z3 * z3);
                level = Math.Max(nextLevel, 0);
                intensity = nextIntensity;
                rate = z4;
                time = time + step;
                years = years - step;
            }

            step = Math.Min(
                _longestStep,
                step * (error > 0 ? Math.Clamp(0.8 * Math.Sqrt(allowed / error), 0.1, 4) : 4)
            );
            step = Math.Max(step, _briefStep * 0.5e-8);
        }

        return new(level, spend, squared);
    }

    private static double Blend(double step, double k1, double k2, double k3) =>
        step * ((2 * k1) + (3 * k2) + (4 * k3)) / 9;
}
