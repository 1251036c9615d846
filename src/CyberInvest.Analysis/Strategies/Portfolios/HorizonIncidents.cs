using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>The law of a portfolio's incidents over a whole horizon, under one strategy.</summary>
internal sealed class HorizonIncidents
{
    private readonly Portfolio _portfolio;
    private readonly IncidentCumulants _cumulants;

    /// <param name="schedule">The strategy, or the schedule that it sets out on.</param>
    /// <param name="clustering">For the schedule's start and horizon.</param>
    /// <param name="reaction">
    /// What reacting changes. The schedule's law is scaled to the mean and variance that this
    /// gives.
    /// </param>
    public HorizonIncidents(
        PortfolioSchedule schedule,
        IncidentClustering clustering,
        ReactionEffect reaction
    )
    {
        _portfolio = schedule.Cells.Problem.Portfolio;
        var ofSchedule = clustering.Under(schedule.LevelsAt);
        var whole = schedule.Whole;
        var meanFactor = FactorToAdd(reaction.Loss, whole.ExpectedLoss);
        var varianceFactor = FactorToAdd(reaction.LossVariance, VarianceFromClusters(ofSchedule));

        // Where a gamma's variance changes at the same mean, its third cumulant goes by the square.
        _cumulants = new IncidentCumulants(
            Scaled(whole.Incidents.ToArray(), meanFactor),
            Array.ConvertAll(ofSchedule.Covariances, row => Scaled(row, varianceFactor)),
            Scaled(ofSchedule.Thirds, varianceFactor * varianceFactor)
        );
    }

    public double LossVariance
    {
        get
        {
            var squares = _portfolio.Threats.Select(threat =>
                threat.Loss.LimitedMoment(order: 2, double.PositiveInfinity)
            );
            return Rows.Dot(_cumulants.Means, [.. squares]) + VarianceFromClusters(_cumulants);
        }
    }

    /// <summary>The losses of simulated horizons, before insurance.</summary>
    public double[] SortedLosses(SimulationOptions options)
    {
        var simulation = new TailSimulation(_portfolio, _cumulants, InsuranceOffer.None);
        var batches = simulation.DrawBatches(options.Seed, options.Years, options.Threads);
        double[] losses = [.. batches.SelectMany(batch => batch).Select(year => year.Loss)];
        if (options.Years is { } years)
        {
            Array.Resize(ref losses, years);
        }

        Array.Sort(losses);
        return losses;
    }

    private static double FactorToAdd(double change, double figure) =>
        figure > 0 ? Math.Max(0, 1 + (change / figure)) : 1;

    private static double[] Scaled(double[] figures, double factor) =>
        Array.ConvertAll(figures, figure => factor * figure);

    private double VarianceFromClusters(IncidentCumulants cumulants)
    {
        double[] meanLosses = [.. _portfolio.Threats.Select(threat => threat.Loss.Mean)];
        var withTotal = Array.ConvertAll(cumulants.Covariances, row => Rows.Dot(row, meanLosses));
        return Rows.Dot(withTotal, meanLosses);
    }
}
