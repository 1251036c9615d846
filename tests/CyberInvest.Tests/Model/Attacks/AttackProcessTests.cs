using CyberInvest.Model;

namespace CyberInvest.Tests.Model;

public class AttackProcessTests
{
    private static readonly AttackProcess Standard = InvestmentModel.Standard.Attacks;

    [Fact]
    public void Closed_forms_give_the_converged_count_moments()
    {
        Assert.Equal(60.7667, Standard.ExpectedAttacks(27, 1), 1e-4);
        Assert.Equal(308.998, Standard.AttackVariance(27, 1), 1e-3);
        Assert.Equal(394.98, InvestmentModel.Standard.AnnualLoss, 0.01);
    }

    [Theory]
    [InlineData(27)]
    [InlineData(2)]
    [InlineData(200)]
    public void Simulated_years_have_the_closed_form_moments(double initial)
    {
        var process = Standard with { Initial = initial };
        var counts = Enumerable
            .Range(0, 20_000)
            .Select(seed => (double)AttackSampler.Times(process, 1, (ulong)seed).Count())
            .ToArray();
        var mean = counts.Average();

        Near.Relative(process.ExpectedAttacks(initial, 1), mean, 0.01);
        Near.Relative(
            process.AttackVariance(initial, 1),
            counts.Average(n => (n - mean) * (n - mean)),
            0.04
        );
    }

    [Fact]
    public void The_quick_decay_integral_equals_the_full_series() =>
        Assert.All([0, 1e-12, 1e-4, 0.0099, 0.0101, 0.9, 30], rate =>
            Near.Relative(Relaxation.Phi(1, -rate), Relaxation.Integral(rate, 1), 1e-13)
        );

    [Fact]
    public void At_the_edge_of_criticality_the_expected_count_does_not_cancel() =>
        Near.Relative(
            10 + (10 * 50 / 2.0),
            new AttackProcess(10, 50, 50 - 1e-11).ExpectedAttacks(10, 1),
            1e-9
        );

    [Fact]
    public void With_clusters_of_seconds_the_variance_is_that_of_whole_clusters() =>
        Near.Relative(
            100 / Math.Pow(0.5, 3),
            new AttackProcess(100, 1e7, 5e6).AttackVariance(100, 1),
            1e-5
        );
}
