using CyberInvest.Analysis;

namespace CyberInvest.Tests.Analysis;

public sealed class HistoryChecksTests
{
    [Theory]
    [InlineData(49, false)]
    [InlineData(50, true)]
    public void Rejected_records_are_too_many_from_one_in_twenty(long rejected, bool expected) =>
        Assert.Equal(expected, HistoryChecks.HasTooManyRejected(rejected, attackRecords: 1000));

    [Theory]
    [InlineData(4, false)]
    [InlineData(5, true)]
    public void Silences_are_too_many_above_twice_what_chance_gives(long silences, bool expected) =>
        Assert.Equal(
            expected,
            HistoryChecks.HasTooManySilences(silences, falseAlarmsPerYear: 0.5, entityYears: 4)
        );

    [Theory]
    [InlineData(0.9, true, true)]
    [InlineData(1.7, false, true)]
    [InlineData(1.9, false, false)]
    public void A_history_is_measured_against_the_horizon(
        double years,
        bool isShort,
        bool endsEarly
    )
    {
        Assert.Equal(isShort, HistoryChecks.IsShort(years, horizonYears: 2));
        Assert.Equal(endsEarly, HistoryChecks.EndsBeforeHorizon(years, horizonYears: 2));
    }
}
