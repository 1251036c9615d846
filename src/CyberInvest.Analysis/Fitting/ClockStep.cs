using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// Finds how coarsely a log's times are written: to the second, the day, the month.
/// </summary>
internal static class ClockStep
{
    public static readonly TimeSpan Finest = TimeSpan.FromMilliseconds(1);

    private static readonly TimeSpan[] Steps =
    [
        TimeSpan.FromDays(7),
        TimeSpan.FromDays(1),
        .. new double[] { 720, 360, 240, 180, 120, 60, 30, 15, 10, 5, 1 }.Select(
            TimeSpan.FromMinutes
        ),
        .. new[] { 30, 10, 5, 1, 0.1, 0.01 }.Select(TimeSpan.FromSeconds),
        Finest,
    ];

    /// <summary>
    /// The longest step that nine in ten gaps are whole multiples of; zero when times are finer
    /// than a millisecond.
    /// </summary>
    public static TimeSpan Of(long[] sortedTicks)
    {
        long[] gaps =
        [
            .. sortedTicks
                .Skip(1)
                .Zip(sortedTicks, (next, last) => next - last)
                .Where(gap => gap > 0),
        ];
        var step = Array.Find(Steps, step =>
            gaps.Count(gap => IsMultiple(gap, step.Ticks)) >= 0.9 * gaps.Length
        );
        return step >= TimeSpan.FromDays(1) && Array.TrueForAll(sortedTicks, StartsAMonth)
            ? Years.ToSpan(1.0 / 12)
            : step;
    }

    // A day in a zone with summer time can be an hour short or long.
    private static bool IsMultiple(long gap, long step) =>
        gap % step == 0
        || (
            step >= TimeSpan.TicksPerDay
            && gap > step / 2
            && Math.Min(gap % step, step - (gap % step)) == TimeSpan.TicksPerHour
        );

    // Local midnight is up to 14 hours before midnight in UTC.
    private static bool StartsAMonth(long ticks) =>
        new DateTime(ticks).Day == 1
        || new DateTime(Math.Min(ticks + (14 * TimeSpan.TicksPerHour), DateTime.MaxValue.Ticks)).Day
            == 1;
}
