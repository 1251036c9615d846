using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// The planning periods. Under a fixed horizon a new one begins every T years from a position's
/// start. Under a rolling horizon every moment is the beginning of one, and none ever ends.
/// </summary>
internal readonly struct Horizon(double years, bool isRolling)
{
    private readonly long _periodTicks = Years.ToSpan(years).Ticks;

    public bool IsRolling => isRolling;

    /// <summary>The time on the policy's clock, which runs from 0 to T.</summary>
    public double YearsIntoPeriod(long ticksSinceStart) =>
        isRolling ? 0 : ticksSinceStart % _periodTicks / Years.Ticks;

    /// <summary>The time on the policy's clock some years later, within the same period.</summary>
    public double Later(double yearsIntoPeriod, double elapsed) =>
        isRolling ? yearsIntoPeriod : yearsIntoPeriod + elapsed;

    /// <summary>The first end of a period after the position's time, in UTC ticks.</summary>
    public long PeriodEnd(in Position position) =>
        isRolling ? Utc.Never : position.Time + _periodTicks - TicksIntoPeriod(position);

    /// <summary>How many periods have ended.</summary>
    public long PeriodsEnded(in Position position) =>
        isRolling ? 0 : (position.Time - position.Start) / _periodTicks;

    private long TicksIntoPeriod(in Position position) =>
        (position.Time - position.Start) % _periodTicks;
}
