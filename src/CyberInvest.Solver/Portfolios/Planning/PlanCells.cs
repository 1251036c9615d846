using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// A problem on one grid. Rates are constant within a cell, and losses are taken at the edges. Each
/// attack that a cell expects is shared between its two edges by how near it is to each, so a burst
/// that fades within seconds is counted in full, and at the right level.
/// </summary>
/// <remarks>Each array has a row for every cell or edge.</remarks>
internal sealed class PlanCells
{
    public PlanCells(PlanProblem problem, PlanStart start, double[] edges)
    {
        Problem = problem;
        Start = start;
        Edges = edges;
        Count = edges.Length - 1;
        Discounts = Array.ConvertAll(edges, time => Math.Exp(-problem.DiscountRate * time));
        DiscountedYears = new double[Count];
        Steps = new LevelStep[Count * problem.Controls];
        EarlyIncidents = new double[Count * problem.Threats];
        LateIncidents = new double[Count * problem.Threats];
        LossWeights = new double[edges.Length * problem.Threats];

        var excess = problem.Forecast.Excess(start.Excitation);
        for (var cell = 0; cell < Count; cell++)
        {
            var atCellStart = Relaxation.Integral(problem.DiscountRate, Years(cell));
            DiscountedYears[cell] = Discounts[cell] * atCellStart;
            SetSteps(cell);
            SetIncidents(cell, excess);
        }
    }

    public PlanProblem Problem { get; }

    public PlanStart Start { get; }

    /// <summary>Years since the start, from 0 to the horizon.</summary>
    public double[] Edges { get; }

    public int Count { get; }

    /// <summary>What money at each edge is worth at the start.</summary>
    public double[] Discounts { get; }

    /// <summary>What a yearly rate of 1 through each cell is worth at the start.</summary>
    public double[] DiscountedYears { get; }

    /// <summary>What each cell does to the level of each control.</summary>
    public LevelStep[] Steps { get; }

    /// <summary>Each threat's incidents with no defence, as counted at a cell's start.</summary>
    public double[] EarlyIncidents { get; }

    /// <summary>The same, as counted at a cell's end.</summary>
    public double[] LateIncidents { get; }

    /// <summary>Each threat's discounted, weighted loss at each edge, with no defence.</summary>
    public double[] LossWeights { get; }

    public double Years(int cell) => Edges[cell + 1] - Edges[cell];

    /// <summary>The cell that holds a time. The first and the last reach outward.</summary>
    public int CellAt(double time)
    {
        var found = Array.BinarySearch(Edges, time);
        return Math.Clamp(found < 0 ? ~found - 1 : found, 0, Count - 1);
    }

    /// <summary>
    /// The discount for a cell's incidents at one of its edges. It is scaled so that a steady loss
    /// is discounted exactly.
    /// </summary>
    public double IncidentDiscount(int cell, int edge)
    {
        var byTrapezoid = Years(cell) * (Discounts[cell] + Discounts[cell + 1]) / 2;
        return Discounts[edge] * (DiscountedYears[cell] / byTrapezoid);
    }

    /// <summary>The sum of <see cref="LossWeights"/> over the edges, by threat.</summary>
    public double[] WholeLossWeights()
    {
        var sums = new double[Problem.Threats];
        for (var edge = 0; edge <= Count; edge++)
        {
            Rows.AddScaled(sums, 1, LossWeights.Row(edge, Problem.Threats));
        }

        return sums;
    }

    private void SetSteps(int cell)
    {
        var controls = Problem.Controls;
        var isAsLongAsLast = cell > 0 && Years(cell) == Years(cell - 1);
        for (var control = 0; control < controls; control++)
        {
            var index = (cell * controls) + control;
            Steps[index] = isAsLongAsLast
                ? Steps[index - controls]
                : LevelStep.Over(Years(cell), Problem.Depreciations[control]);
        }
    }

    private void SetIncidents(int cell, double[] excess)
    {
        var threats = Problem.Threats;
        var early = EarlyIncidents.Row(cell, threats);
        var late = LateIncidents.Row(cell, threats);
        Problem.Forecast.Advance(excess, Years(cell), early, late);

        var earlyDiscount = IncidentDiscount(cell, cell);
        var lateDiscount = IncidentDiscount(cell, cell + 1);
        for (var threat = 0; threat < threats; threat++)
        {
            var perAttack = Problem.IncidentsPerAttack[threat];
            var usual = Problem.LongRunIncidents[threat] * Years(cell) / 2;
            early[threat] = Math.Max(0, usual + (perAttack * early[threat]));
            late[threat] = Math.Max(0, usual + (perAttack * late[threat]));

            var weight = Problem.IncidentWeights[threat];
            LossWeights[(cell * threats) + threat] += weight * earlyDiscount * early[threat];
            LossWeights[((cell + 1) * threats) + threat] += weight * lateDiscount * late[threat];
        }
    }
}
