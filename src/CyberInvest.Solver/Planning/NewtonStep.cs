using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// One step of differential dynamic programming on a schedule. Going backward, each cell's rate is
/// chosen within its bounds, against a parabola for the worth of the level that it leaves. Going
/// forward, each rate also corrects for the change in the level that it finds.
/// </summary>
internal sealed class NewtonStep
{
    private readonly Schedule _schedule;
    private readonly Economics _economics;
    private readonly double[] _rates;

    // For each cell, the change in its rate for one more unit of opening level.
    private readonly double[] _feedback;

    /// <summary>Makes the backward sweep.</summary>
    /// <param name="schedule">The schedule to improve.</param>
    /// <param name="damping">Zero for Newton's full step; more shortens it.</param>
    public NewtonStep(Schedule schedule, double damping)
    {
        _schedule = schedule;
        _economics = schedule.Outlook.Model.Economics;
        _rates = new double[schedule.Rates.Length];
        _feedback = new double[schedule.Rates.Length];

        // The first and the negated second derivative of the worth of the level that a cell leaves.
        var slope = _economics.TerminalSlope(schedule.Levels[^1]);
        var curvature = _economics.TerminalCurvature(schedule.Levels[^1]);
        for (var cell = _rates.Length - 1; cell >= 0; cell--)
        {
            var worth = WorthFrom(cell, slope, curvature);
            var stiffness = worth.RateRate * (1 + damping);
            var wanted = schedule.Rates[cell] + (worth.Rate / stiffness);
            _rates[cell] = Math.Clamp(wanted, 0, _economics.RateLimit);

            // A rate that is held at a bound does not respond to the level.
            var feedback = _rates[cell] == wanted ? -worth.RateLevel / stiffness : 0;
            _feedback[cell] = feedback;

            var change = _rates[cell] - schedule.Rates[cell];
            PromisedGain += change * (worth.Rate - (worth.RateRate * change / 2));

            var slopeInRate = worth.Rate - (worth.RateRate * change);
            slope = worth.Level + (feedback * slopeInRate) - (worth.RateLevel * change);

            var fromFeedback = feedback * ((feedback * worth.RateRate) + (2 * worth.RateLevel));
            curvature = Math.Max(0, worth.LevelLevel + fromFeedback);
        }
    }

    /// <summary>What the step would add to the net benefit, if the parabolas were exact.</summary>
    public double PromisedGain { get; }

    /// <summary>Makes the forward sweep.</summary>
    public Schedule Take()
    {
        var rates = new double[_rates.Length];
        var level = _schedule.Levels[0];
        for (var cell = 0; cell < rates.Length; cell++)
        {
            var correction = _feedback[cell] * (level - _schedule.Levels[cell]);
            rates[cell] = Math.Clamp(_rates[cell] + correction, 0, _economics.RateLimit);
            level = _schedule.Outlook.Cells[cell].Apply(level, rates[cell]);
        }

        return new Schedule(_schedule.Outlook, _schedule.Levels[0], rates);
    }

    private Parabola WorthFrom(int cell, double closingSlope, double closingCurvature)
    {
        var outlook = _schedule.Outlook;
        var breach = outlook.Model.Breach;
        var wholeCell = outlook.Cells[cell];
        var ofCost = new Parabola
        {
            Rate = -wholeCell.Years * _economics.MarginalCost(_schedule.Rates[cell]),
            RateRate = wholeCell.Years * _economics.AdjustmentCost,
        };

        var worth = ofCost.Plus(wholeCell, closingSlope, closingCurvature);
        foreach (var exposure in outlook.Exposures(cell))
        {
            var level = _schedule.LevelAt(cell, exposure);
            var saving = _economics.MeanLoss * exposure.Attacks * breach.Reduction(level);
            worth = worth.Plus(exposure.FromCellStart, saving, saving * breach.Curvature(level));
        }

        return worth;
    }

    /// <summary>
    /// The first derivatives, and the negated second, of the worth from a cell on, in its opening
    /// level and its rate.
    /// </summary>
    private readonly record struct Parabola(
        double Level,
        double Rate,
        double LevelLevel,
        double RateLevel,
        double RateRate
    )
    {
        /// <summary>
        /// Adds the worth of the level that a step from the cell's start leads to.
        /// </summary>
        public Parabola Plus(LevelStep step, double slope, double curvature) =>
            new(
                Level + (slope * step.Kept),
                Rate + (slope * step.Bought),
                LevelLevel + (curvature * step.Kept * step.Kept),
                RateLevel + (curvature * step.Kept * step.Bought),
                RateRate + (curvature * step.Bought * step.Bought)
            );
    }
}
