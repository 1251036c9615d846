using CyberInvest.Analysis;
using CyberInvest.Model;
using MathNet.Numerics;
using static CyberInvest.Tests.Analysis.Simulated;

namespace CyberInvest.Tests.Analysis;

public class MaximumLikelihoodTests
{
    [Theory]
    [InlineData(0.3)]
    [InlineData(15)]
    [InlineData(1e7)]
    public void The_vector_likelihood_and_the_recursive_one_equal_the_definition(double decay)
    {
        var history = AttackHistory.OfYears(Times(Standard, 3, 1), Times(Standard, 2, 2), [0.5]);
        var slice = new DecaySlice(history);
        slice.MoveTo(decay);
        var process = slice.Process(share: 0.4, scale: 1.1);
        var definition = history.Streams.Sum(stream =>
            LikelihoodByDefinition(stream, process, history.Length)
        );

        Assert.Equal(
            definition,
            PoissonLikelihood(history) + slice.Gain(0.4) - slice.ScaleCost(1.1),
            1e-8
        );
        Assert.Equal(definition, new FitDiagnostics(history, process).LogLikelihood, 1e-8);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(400)] // Enough attacks for two threads.
    public void No_nearby_process_is_more_likely_by_the_plain_likelihood(double years)
    {
        var history = AttackHistory.OfYears(Times(Standard, years, 3));
        var best = MaximumLikelihood.Find(history);
        var found = best.Process;
        var top = new FitDiagnostics(history, best.Process).LogLikelihood;
        double[] nudges = [0.998, 1, 1.002];

        Assert.Equal(top, PoissonLikelihood(history) + best.Gain, 1e-6);
        Assert.All(
            from a in nudges
            from d in nudges
            from j in nudges
            select new AttackProcess(found.Baseline * a, found.Decay * d, found.Jump * j),
            near =>
                Assert.InRange(
                    new FitDiagnostics(history, near).LogLikelihood,
                    double.MinValue,
                    top
                )
        );
    }

    [Fact]
    public void With_peaks_at_two_time_scales_the_higher_wins()
    {
        var fastWins = Enumerable
            .Range(1, 60)
            .Select(seed =>
            {
                // Slow clusters, with an echo seconds after a share of the attacks that grows with
                // the seed.
                var slow = Times(Standard, 8, seed);
                var random = new SeededRandom((ulong)seed, 1);
                var echoes = slow.Where(_ => random.Uniform() < seed / 2000.0)
                    .Select(time => time + (1e-6 * random.Exponential()));
                var history = AttackHistory.OfYears([.. slow.Concat(echoes).Order()]);
                var best = MaximumLikelihood.Find(history);
                var slice = new DecaySlice(history);
                var finelyScanned = Generate
                    .LogSpaced(600, 0, 10)
                    .Max(decay =>
                    {
                        slice.MoveTo(decay);
                        return slice.Gain(slice.BestShare());
                    });

                Assert.InRange(best.Gain, finelyScanned - 1e-5, double.MaxValue);
                return best.Process.Decay > 1e4;
            })
            .ToList();

        Assert.Equal([false, true], fastWins.Distinct().Order());
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-3)]
    [InlineData(1e4)]
    public void Stretching_time_changes_only_the_unit(double stretch)
    {
        var times = Times(Standard, 30, 4);
        var plain = MaximumLikelihood.Find(AttackHistory.OfYears(times));
        var stretched = MaximumLikelihood.Find(
            AttackHistory.OfYears([.. times.Select(time => time * stretch)])
        );

        Assert.Equal(plain.Gain, stretched.Gain, 1e-4);
        Assert.Equal(plain.Process.BranchingRatio, stretched.Process.BranchingRatio, 1e-3);
        Near.Relative(plain.Process.Decay, stretched.Process.Decay * stretch, 1e-3);
    }

    [Fact]
    public void A_hundred_thousand_attacks_give_back_their_process()
    {
        var found = MaximumLikelihood
            .Find(AttackHistory.OfYears(Times(new(20_000, 8766, 6136), 1.5, 5)))
            .Process;

        Near.Relative(20_000, found.Baseline, 0.04);
        Near.Relative(8766, found.Decay, 0.04);
        Assert.Equal(0.7, found.BranchingRatio, 0.015);
    }

    [Fact]
    public void Attacks_that_multiply_without_end_are_held_to_the_growth_limit()
    {
        var fit = new AttackFit(Log(new(10, 10, 13), 2, 6));

        Assert.True(fit.Process.Jump < fit.Process.Decay);
        Near.Relative(
            MaximumLikelihood.GrowthLimit * fit.History.Rate,
            fit.Process.LongRunMean,
            1e-4
        );
        Assert.Contains("explosive", fit.Codes());
    }

    [Fact]
    public void Bursts_of_a_thousand_keep_the_rate_of_the_log()
    {
        var random = new SeededRandom(7);
        var bursts = Times(Poisson(20), 1, 7)
            .SelectMany(start =>
                Enumerable.Range(0, 1000).Select(_ => start + (1e-5 * random.Uniform()))
            );
        var fit = new AttackFit(Log(bursts));

        Assert.InRange(fit.Process.BranchingRatio, 0.995, 0.9999);
        Near.Relative(fit.History.Rate, fit.Process.LongRunMean, 0.25);
    }

    // Σ log λ at each attack, less ∫λ dt.
    private static double LikelihoodByDefinition(
        double[] times,
        AttackProcess process,
        double years
    )
    {
        var sum = -process.Baseline * years;
        foreach (var time in times)
        {
            var excitation = times
                .Where(earlier => earlier < time)
                .Sum(earlier => process.Jump * Math.Exp(-process.Decay * (time - earlier)));
            sum += Math.Log(process.Baseline + excitation);
            sum -= process.BranchingRatio * (1 - Math.Exp(-process.Decay * (years - time)));
        }

        return sum;
    }

    private static double PoissonLikelihood(AttackHistory history) =>
        history.Count * (Math.Log(history.Rate) - 1);
}
