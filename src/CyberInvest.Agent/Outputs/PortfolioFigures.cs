using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>A position's figures under the names that a portfolio gives them.</summary>
internal static class PortfolioFigures
{
    public static ControlAdvice[] ControlsAt(this Portfolio portfolio, Position position) =>
        [
            .. portfolio.Controls.Select(
                (control, index) => new ControlAdvice(control, index, position)
            ),
        ];

    public static ThreatIntensity[] ThreatsAt(this Portfolio portfolio, in Position position)
    {
        var intensities = portfolio.Attacks.IntensitiesAt(position.Excitation, position.Time);
        return
        [
            .. portfolio.Threats.Select(
                (threat, index) => new ThreatIntensity(threat.Name, intensities[index])
            ),
        ];
    }

    /// <summary>
    /// λ over all threats. Unlike the position's own total, it includes the weekly rhythms.
    /// </summary>
    public static double IntensityAt(this Portfolio? portfolio, in Position position)
    {
        if (portfolio is null || !portfolio.Attacks.HasRhythm)
        {
            return position.Intensity;
        }

        return portfolio.Attacks.IntensitiesAt(position.Excitation, position.Time).Sum;
    }
}
