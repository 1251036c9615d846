using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Solver;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CyberInvest.Tests.Analysis;

public class SimulationTests
{
    private static readonly Comparison Standard = Models.Compare(Solved.Standard);

    [Fact]
    public void The_thread_count_changes_nothing()
    {
        static Estimate[] Figures(int threads)
        {
            var run = new Simulation(Standard, new() { Years = 2100, Threads = threads });
            return
            [
                run.ExpectedLoss,
                run.LossDeviation(10),
                run.Losses(Strategy.Optimal).TailValueAtRisk(0.99),
            ];
        }

        Assert.Equal(Figures(1), Figures(5));
    }

    [Fact]
    public void Only_a_start_at_the_edge_is_often_out_of_range()
    {
        var options = new SimulationOptions { Years = 2000 };
        var edge = new Position(0.98 * Solved.Standard.Range.MaxIntensity, level: 0);

        Assert.False(new Simulation(Standard, options).IsOftenOutOfRange);
        Assert.True(
            new Simulation(new Comparison(Solved.Standard, edge), options).IsOftenOutOfRange
        );
    }

    [Fact]
    public void The_usual_tolerance_gives_what_a_tight_one_does()
    {
        var usual = new Simulation(Standard, new() { Years = 1000 });
        var tight = new Simulation(Standard, new() { Years = 1000, Tolerance = 1e-6 });
        Near.Relative(tight.ExpectedLoss.Value, usual.ExpectedLoss.Value, 1e-4);
        Near.Relative(tight.Cost.Value, usual.Cost.Value, 2e-4);
        Near.Relative(tight.LossDeviation(10).Value, usual.LossDeviation(10).Value, 1e-4);
    }

    [Fact]
    public void Standard_errors_match_the_spread_between_seeds()
    {
        var runs = Enumerable
            .Range(0, 30)
            .Select(seed => new Simulation(Standard, new() { Years = 1000, Seed = (ulong)seed }))
            .ToList();
        Func<Simulation, Estimate>[] figures =
        [
            run => run.ExpectedLoss,
            run => run.Spend,
            run => run.LossDeviation(10),
            run => run.Losses(Strategy.None).ValueAtRisk(0.95),
            run => run.Losses(Strategy.Optimal).TailValueAtRisk(0.95),
        ];
        Assert.All(figures, figure =>
            Assert.InRange(
                runs.Select(run => figure(run).Value).StandardDeviation()
                    / runs.Average(run => figure(run).Error),
                0.6,
                1.6
            )
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Sampled_losses_have_the_calculated_mean_and_deviation(bool stepped)
    {
        const int Years = 10_000;
        var evaluation = new Evaluation(
            Solved.Standard,
            new(60, 3),
            options: new() { Years = Years, Stepped = stepped }
        );
        Assert.All(evaluation.Strategies, result =>
        {
            var losses = Enumerable
                .Range(0, Years)
                .Select(i =>
                    evaluation
                        .Simulation.Losses(result.Strategy)
                        .ValueAtRisk((i + 0.5) / Years)
                        .Value
                )
                .ToList();
            Assert.Equal(
                result.ExpectedLoss.Value,
                losses.Mean(),
                4 * result.LossDeviation.Value / Math.Sqrt(Years)
            );
            Near.Relative(result.LossDeviation.Value, losses.StandardDeviation(), 0.035);
        });
    }

    [Theory]
    [InlineData(60, 52, 49.4)]
    [InlineData(300, 8766, 6136)]
    public void Counting_in_steps_agrees_with_drawing_every_attack_where_the_two_meet(
        double baseline,
        double decay,
        double jump
    )
    {
        var model = Solved.StandardWith(
            ("baseline", baseline),
            ("initial", baseline),
            ("decay", decay),
            ("jump", jump),
            ("mean_loss", 1)
        );
        var comparison = Models.Compare(HjbSolver.Solve(model));
        var drawn = new Simulation(comparison, new() { Years = 3000, Stepped = false });
        var counted = new Simulation(comparison, new() { Years = 6000, Stepped = true });
        Near.Relative(drawn.ExpectedLoss.Value, counted.ExpectedLoss.Value, 0.005);
        Near.Relative(drawn.Spend.Value, counted.Spend.Value, 0.005);
        Near.Relative(drawn.LossDeviation(0.1).Value, counted.LossDeviation(0.1).Value, 0.02);
        var exact = drawn.Losses(Strategy.Optimal).TailValueAtRisk(0.95);
        var rough = counted.Losses(Strategy.Optimal).TailValueAtRisk(0.95);
        Assert.Equal(exact.Value, rough.Value, 3 * (exact.Error + rough.Error));
    }

    [Fact]
    public void Tail_figures_match_the_exact_compound_Poisson_gamma_law()
    {
        // Three breaches a year, each exponential with mean 10.
        var policy = HjbSolver.Solve(
            Solved.StandardWith(
                ("jump", 0),
                ("baseline", 6),
                ("initial", 6),
                ("vulnerability", 0.5),
                ("loss_variance", 100)
            )
        );
        var losses = new Simulation(
            Models.Compare(policy),
            new() { Years = 20_000, Losses = LossFamily.Gamma }
        ).Losses(Strategy.None);
        static double Beyond(double loss) =>
            Enumerable.Range(1, 40).Sum(n => Poisson.PMF(3, n) * (1 - Gamma.CDF(n, 0.1, loss)));
        var threshold = Roots.OfFalling(loss => Beyond(Math.Min(loss, 1e4)) - 0.01);
        var tail =
            threshold + (Quadrature.Graded(500, excess => Beyond(threshold + excess)) / 0.01);
        Assert.Equal(threshold, losses.ValueAtRisk(0.99).Value, 3 * losses.ValueAtRisk(0.99).Error);
        Assert.Equal(
            tail,
            losses.TailValueAtRisk(0.99).Value,
            3 * losses.TailValueAtRisk(0.99).Error
        );
        Assert.NotEmpty(losses.ExceedanceCurve());
        Assert.All(losses.ExceedanceCurve(), point =>
            Assert.Equal(
                Beyond(point.Loss),
                point.Probability,
                4 * Math.Sqrt(point.Probability / 20_000)
            )
        );
    }

    [Theory]
    [InlineData(10)]
    [InlineData(2500)]
    public void A_sum_of_many_lognormal_losses_has_the_tail_of_one_drawn_singly(double variance)
    {
        var sizes = new LossSizes(
            Solved.StandardWith(("loss_variance", variance)).Economics,
            LossFamily.Lognormal
        );
        var random = new SeededRandom(1);
        LossDistribution Sample(Func<double> draw) =>
            new([.. Enumerable.Range(0, 10_000).Select(_ => draw()).Order()]);
        var fast = Sample(() => sizes.Sum(200, random));
        var plain = Sample(() => Enumerable.Range(0, 4).Sum(_ => sizes.Sum(50, random)));
        Assert.All([0.05, 0.5, 0.95, 0.99], share =>
            Assert.Equal(
                plain.ValueAtRisk(share).Value,
                fast.ValueAtRisk(share).Value,
                2.5 * (plain.ValueAtRisk(share).Error + fast.ValueAtRisk(share).Error)
            )
        );
    }
}
