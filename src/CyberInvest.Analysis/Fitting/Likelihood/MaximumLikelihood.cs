using CyberInvest.Model;
using MathNet.Numerics.Distributions;

namespace CyberInvest.Analysis;

/// <summary>
/// The most likely process for a history. The likelihood has several peaks in the decay, so every
/// time scale is tried.
/// </summary>
/// <param name="Process">The best process.</param>
/// <param name="Gain">Its log-likelihood, less that of the best Poisson process.</param>
/// <param name="AtLimit">Whether <see cref="GrowthLimit"/> held it back.</param>
/// <param name="Decays">The decays that were scanned, rising.</param>
internal sealed record MaximumLikelihood(
    AttackProcess Process,
    double Gain,
    bool AtLimit,
    IReadOnlyList<double> Decays
)
{
    /// <summary>
    /// The long-run rate may be at most this many times the log's own. That keeps β below ξ, and
    /// unlike a cap on β/ξ it neither distorts long bursts nor lets a rising log forecast a hundred
    /// times the attacks that were seen.
    /// </summary>
    public const double GrowthLimit = 3;

    // Neighbouring decays on the scan differ by at most e^0.9 = 2.5 times. Their excitations are
    // 0.9 correlated, so no peak hides between.
    private const double ScanStep = 0.9;
    private const int WorthTwoThreads = 20_000;

    /// <summary>
    /// The chance that Poisson attacks would gain as much, by Davies' bound, which allows for the
    /// search over decays.
    /// </summary>
    public double PoissonPValue =>
        Gain <= 0
            ? 1
            : Math.Min(
                1,
                Normal.CDF(0, 1, -Math.Sqrt(2 * Gain))
                    + (Math.Log(Decays[^1] / Decays[0]) / (4 * Math.PI) * Math.Exp(-Gain))
            );

    /// <summary>The optimiser alone: time and memory are linear in the number of attacks.</summary>
    public static MaximumLikelihood Find(AttackHistory history)
    {
        var slice = new DecaySlice(history);
        var decays = DecaysToScan(history, slice.ShortestGap);
        var scan = new Candidate[decays.Length];
        void ScanEveryOther(DecaySlice own, int first)
        {
            for (var i = first; i < decays.Length; i += 2)
            {
                scan[i] = BestAt(own, history, decays[i], guess: i < 2 ? 0 : scan[i - 2].Share);
            }
        }

        Parallel.Invoke(
            new ParallelOptions
            {
                MaxDegreeOfParallelism = history.Count < WorthTwoThreads ? 1 : 2,
            },
            () => ScanEveryOther(slice, 0),
            () => ScanEveryOther(slice.Twin(), 1)
        );

        var best = scan.MaxBy(candidate => candidate.Gain);
        var worthClimbing = Math.Max((0.8 * best.Gain) - 1, 0);
        for (var i = 0; i < scan.Length; i++)
        {
            var start = scan[i];
            var left = Math.Max(i - 1, 0);
            var right = Math.Min(i + 1, scan.Length - 1);
            if (
                start.Gain > worthClimbing
                && start.Gain >= scan[left].Gain
                && start.Gain >= scan[right].Gain
            )
            {
                Peak.Climb(
                    GainAt,
                    Math.Log(decays[left]),
                    Math.Log(decays[right]),
                    (Math.Log(decays[i]), start.Gain),
                    tolerance: 1e-4
                );
            }

            double GainAt(double logDecay)
            {
                start = BestAt(slice, history, Math.Exp(logDecay), start.Share);
                best = start.Gain > best.Gain ? start : best;
                return start.Gain;
            }
        }

        return new(best.Process, best.Gain, best.AtLimit, decays);
    }

    // From a memory as long as the log, to one as short as the shortest gap or a tenth of the
    // clock's step.
    private static double[] DecaysToScan(AttackHistory history, double shortestGap)
    {
        var shortest = Math.Max(
            shortestGap,
            Years.Of(history.Step > TimeSpan.Zero ? history.Step : ClockStep.Finest) / 10
        );
        var range = Math.Log(Math.Max(history.Length / shortest, 2.0 * history.Count));
        var steps = (int)Math.Ceiling(range / ScanStep);
        return
        [
            .. Enumerable
                .Range(0, steps + 1)
                .Select(i => Math.Exp(range * i / steps) / history.Length),
        ];
    }

    private static Candidate BestAt(
        DecaySlice slice,
        AttackHistory history,
        double decay,
        double guess
    )
    {
        slice.MoveTo(decay);
        var share = slice.BestShare(guess);
        var atLimit = Scale(share) < 1;
        var gain = Gain(share);
        (share, gain) = atLimit
            ? Peak.Climb(Gain, 0, share, (share, gain), tolerance: 1e-8)
            : (share, gain);
        return new(slice.Process(share, Scale(share)), share, gain, atLimit);

        double Gain(double share) => slice.Gain(share) - slice.ScaleCost(Scale(share));

        // α/(1 − β/ξ) ≤ limit·rate is linear in α and β, so it bounds their common scale.
        double Scale(double share)
        {
            var process = slice.Process(share, 1);
            return Math.Min(
                1,
                1 / ((process.Baseline / (GrowthLimit * history.Rate)) + process.BranchingRatio)
            );
        }
    }

    private readonly record struct Candidate(
        AttackProcess Process,
        double Share,
        double Gain,
        bool AtLimit
    );
}
