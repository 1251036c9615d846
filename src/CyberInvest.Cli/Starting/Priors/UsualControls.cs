using static CyberInvest.Cli.Starting.UsualThreats;

namespace CyberInvest.Cli.Starting;

/// <summary>A guess at the share of a threat that a control can stop, as a 90% interval.</summary>
internal sealed record StopsGuess(string Threat, double Low, double High);

/// <summary>A control of the starter. Every figure is a guess.</summary>
/// <param name="Name">Its table's name.</param>
/// <param name="Description">What it is, and any published result that bounds it.</param>
/// <param name="BudgetShare">The middle of its half cost, as a share of a security budget.</param>
/// <param name="Depreciation">Its yearly wear.</param>
/// <param name="Stops">By threat.</param>
internal sealed record UsualControl(
    string Name,
    string Description,
    double BudgetShare,
    double Depreciation,
    StopsGuess[] Stops
);

internal static class UsualControls
{
    /// <summary>
    /// A half cost's interval runs from its middle over this to its middle times this.
    /// </summary>
    public const double CostSpread = 3;

    public static IReadOnlyList<UsualControl> All { get; } =
    [
        new(
            "mfa",
            "Multi-factor login. It cut account takeovers by 99% (Meyer and others, 2023), yet "
                + "firms with it had only 1.4 times fewer incidents of all kinds (Marsh, 2023).",
            BudgetShare: 0.02,
            Depreciation: 0.4,
            [new(Phishing, 0.1, 0.5), new(Logins, 0.5, 0.95)]
        ),
        new(
            "mail_filter",
            "Filtering of mail, links and attachments.",
            BudgetShare: 0.015,
            Depreciation: 0.9,
            [new(Phishing, 0.2, 0.7), new(Malware, 0.05, 0.35)]
        ),
        new(
            "training",
            "Phishing training. It cut failures by about 1.7 points in a randomised trial "
                + "(Ho and others, 2025).",
            BudgetShare: 0.01,
            Depreciation: 1,
            [new(Phishing, 0.02, 0.2)]
        ),
        new(
            "patching",
            "Patching and hardening. Patching within a week went with 2 times fewer incidents, "
                + "and automated hardening with nearly 6 times fewer (Marsh, 2023). These are "
                + "correlations, so do not multiply them.",
            BudgetShare: 0.03,
            Depreciation: 0.8,
            [new(Exploits, 0.4, 0.85), new(Malware, 0.1, 0.4)]
        ),
        new(
            "endpoint",
            "Detection and response on laptops and servers.",
            BudgetShare: 0.05,
            Depreciation: 0.7,
            [
                new(Phishing, 0.05, 0.3),
                new(Logins, 0.05, 0.3),
                new(Exploits, 0.1, 0.5),
                new(Malware, 0.3, 0.8),
            ]
        ),
        new(
            "backups",
            "Tested, offline backups. They shrink losses, which is written here as "
                + "stopping a share.",
            BudgetShare: 0.025,
            Depreciation: 0.35,
            [new(Malware, 0.2, 0.6), new(Other, 0.05, 0.25)]
        ),
    ];
}
