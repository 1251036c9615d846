using CyberInvest.Model;

namespace CyberInvest.Reporting;

/// <summary>
/// What the advice for each control costs a year, averaged within equal periods of a history. A
/// stack of the rates themselves would be a blur, since they jump at every attack.
/// </summary>
/// <param name="portfolio">The model.</param>
/// <param name="start">When the history starts, in UTC ticks.</param>
/// <param name="end">When it ends.</param>
internal sealed class ControlCosts(Portfolio portfolio, long start, long end)
{
    /// <summary>A timeline ticks at every part, so no stretch lies across two periods.</summary>
    public const int Periods = Trace.Parts / 4;

    private readonly double[,] _means = new double[portfolio.Controls.Length, Periods];
    private readonly double _periodTicks = (double)(end - start) / Periods;
    private Position? _last;

    public double MeanRate(int control, int period) => _means[control, period];

    /// <summary>The mean over the whole history.</summary>
    public double MeanRate(int control) =>
        Enumerable.Range(0, Periods).Average(period => _means[control, period]);

    public long Middle(int period) => start + (long)((period + 0.5) * _periodTicks);

    /// <summary>Times must not go back.</summary>
    public void Add(in Position position)
    {
        if (_last is { } last && position.Time > last.Time)
        {
            var ticks = position.Time - last.Time;
            var period = (int)
                Math.Min((last.Time - start + (ticks / 2)) / _periodTicks, Periods - 1);
            for (var index = 0; index < portfolio.Controls.Length; index++)
            {
                var control = portfolio.Controls[index];
                var ends = control.Cost(last.Rates[index]) + control.Cost(position.Rates[index]);
                _means[index, period] += ends / 2 * (ticks / _periodTicks);
            }
        }

        _last = position;
    }
}
