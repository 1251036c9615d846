using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>One figure of the standard model, three ways.</summary>
/// <param name="Quantity">What it is.</param>
/// <param name="Printed">What the paper prints, if anything.</param>
/// <param name="ByPaperMethod">What its two algorithms give here.</param>
/// <param name="Converged">What this program gives.</param>
internal sealed record PaperRow(
    string Quantity,
    string? Printed,
    Estimate ByPaperMethod,
    Estimate Converged
);

/// <summary>Works out every figure that Callegaro, Fontana, Hillairet and Ongarato print.</summary>
internal static class PaperTables
{
    // Solving by the paper's scheme, simulating that policy, and simulating the converged one.
    private const int Stages = 3;

    public static IReadOnlyList<PaperRow> Compute(int years, Action<double>? progress)
    {
        Action<double> Stage(int done) => share => progress?.Invoke((done + share) / Stages);

        var paperPolicy = PaperSolution.Of(InvestmentModel.Standard, Stage(0)).Policy;
        var paperOptions = new SimulationOptions
        {
            Years = years,
            NearestNode = true,
            Progress = Stage(1),
        };
        var byPaperMethod = new Evaluation(paperPolicy, options: paperOptions);

        var convergedPolicy = HjbSolver.Solve(InvestmentModel.Standard);
        var convergedOptions = new SimulationOptions { Years = years, Progress = Stage(2) };
        var converged = new Evaluation(convergedPolicy, options: convergedOptions);

        var rows = PaperQuantities
            .All()
            .Select(quantity => new PaperRow(
                quantity.Name,
                quantity.Printed,
                quantity.ReadFrom(byPaperMethod),
                quantity.ReadFrom(converged)
            ));
        return [.. rows];
    }
}
