using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Solver;

/// <summary>
/// The paper's grid: λ in steps of 1 up to E[λ_T] + 7σ(λ_T), and h in steps of 0.5 up to 50.
/// </summary>
internal sealed class PaperGrid
{
    public const double LevelStep = 0.5;
    public const double TopLevel = 50;

    private const double DeviationsToTop = 7;

    // Enough nodes to interpolate between, and few enough to solve in seconds.
    private const int FewestIntensities = 8;
    private const int MostIntensities = 600;

    /// <exception cref="InvalidDataException">The grid cannot hold the model.</exception>
    public PaperGrid(InvestmentModel model)
    {
        var attacks = model.Attacks;
        var bottom = Math.Min(attacks.Baseline, attacks.Initial);
        var papersTop = model.OrdinaryIntensity + (DeviationsToTop * model.IntensityDeviation);
        var top = Math.Max(papersTop, Math.Max(attacks.Initial, attacks.Baseline) + 1);
        var count = Math.Max(Math.Floor(top - bottom) + 1, FewestIntensities);
        if (count > MostIntensities)
        {
            throw Refusal(
                $"its steps of one attack a year would need {count:N0} nodes,",
                $"where {MostIntensities} are allowed"
            );
        }

        if (!double.IsInteger(attacks.Jump))
        {
            throw Refusal($"it rounds the jump down to a whole number, and jump = {attacks.Jump}");
        }

        Intensities = [.. Enumerable.Range(0, (int)count).Select(i => bottom + i)];
    }

    public double[] Intensities { get; }

    public double[] Levels { get; } =
    [.. Enumerable.Range(0, (int)(TopLevel / LevelStep) + 1).Select(i => i * LevelStep)];

    public PolicyRange Range => new(Intensities[0], Intensities[^1], TopLevel);

    /// <summary>The parts of the reason are joined with spaces.</summary>
    public static InvalidDataException Refusal(params FormattableString[] parts)
    {
        var reason = string.Join(' ', parts.Select(FormattableString.Invariant));
        return new InvalidDataException(
            $"The paper's grid cannot hold this model: {reason}. "
                + $"Leave out {SettingName.Scheme} paper, and the grid is fitted to the model."
        );
    }
}
