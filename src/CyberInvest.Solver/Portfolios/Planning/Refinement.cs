namespace CyberInvest.Solver;

/// <summary>A solution, and how much it differs from that on a grid half as fine.</summary>
internal sealed record Refinement(GridSolution Solution, SolveError Error)
{
    // Each halving of the cells leaves about a quarter of the error.
    private const int MaxRefinements = 7;

    // Bounds the memory for the sweep's feedback matrices, at about 250 MB.
    private const double MaxFeedbackEntries = 3e7;

    public bool IsReliable => Error.IsWithin(Planner.Limit);

    /// <summary>
    /// Halves the cells until the plan changes little, or no finer grid is allowed.
    /// </summary>
    public static Refinement Of(PlanProblem problem, PlanStart start, PlanOptions options)
    {
        var grid = new PlanGrid(problem, start);
        var coarse = new GridSolution(new PlanCells(problem, start, grid.Edges(0)));
        var refinements = 0;
        while (true)
        {
            refinements++;
            var fine = new GridSolution(new PlanCells(problem, start, grid.Edges(refinements)));
            var error = Difference(coarse, fine, options);
            var nextEntries = 2.0 * fine.Cells.Count * problem.Controls * problem.Controls;
            var isFinest = refinements == MaxRefinements || nextEntries > MaxFeedbackEntries;
            if (error.IsWithin(options.Target) || isFinest || double.IsNaN(error.Value))
            {
                return new Refinement(fine, error);
            }

            coarse = fine;
        }
    }

    private static SolveError Difference(
        GridSolution coarse,
        GridSolution fine,
        PlanOptions options
    )
    {
        var small = fine.SmallRates();
        var rate = 0.0;
        for (var control = 0; control < small.Count; control++)
        {
            var opening = fine.OpeningRates[control];
            var change = opening - coarse.OpeningRates[control];
            rate = Math.Max(rate, Share(change, Math.Max(opening, small[control])));
        }

        var stake = fine.Schedule.Stake;
        var ofGap = Share(fine.Gap, stake);
        if (options.IsForOpeningOnly)
        {
            return new SolveError(ofGap, rate);
        }

        var year = fine.Schedule.FirstYear;
        var coarseYear = coarse.Schedule.FirstYear;
        for (var control = 0; control < small.Count; control++)
        {
            var yardstick = Math.Max(year.Costs[control], small[control] * year.Years);
            rate = Math.Max(
                rate,
                Share(year.Costs[control] - coarseYear.Costs[control], yardstick)
            );
        }

        for (var threat = 0; threat < year.Incidents.Count; threat++)
        {
            var change = year.Incidents[threat] - coarseYear.Incidents[threat];
            rate = Math.Max(rate, Share(change, year.Incidents[threat]));
        }

        var ofGrid = Share(fine.Schedule.Total - coarse.Schedule.Total, stake);
        return new SolveError(ofGrid + ofGap, rate);
    }

    private static double Share(double change, double whole) =>
        change == 0 ? 0 : Math.Abs(change) / whole;
}
