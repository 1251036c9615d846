using CyberInvest.Events;

namespace CyberInvest.Cli.Starting;

/// <summary>A threat of the starter.</summary>
/// <param name="Name">Its table's name.</param>
/// <param name="Share">Its part of all incidents.</param>
/// <param name="WayIn">
/// The Verizon report's name for it, or null where the share is a guess.
/// </param>
/// <param name="FollowsFeed">A guess at how much of it moves with a log's attacks.</param>
/// <param name="Classes">The classes of attack that are its own.</param>
internal sealed record UsualThreat(
    string Name,
    double Share,
    string? WayIn,
    double FollowsFeed,
    string[] Classes
);

/// <summary>The threats of the starter. Between them they take every class of attack.</summary>
internal static class UsualThreats
{
    public const string Phishing = "phishing";
    public const string Logins = "logins";
    public const string Exploits = "exploits";
    public const string Malware = "malware";
    public const string Denial = "denial";
    public const string Other = "other";

    /// <summary>The first three shares are the ways in of Verizon's 2025 report.</summary>
    public static IReadOnlyList<UsualThreat> All { get; } =
    [
        new(Phishing, 0.15, "phishing", 0.5, [AttackClasses.Phishing]),
        new(Logins, 0.22, "credentials", 0.5, [AttackClasses.Credentials]),
        new(Exploits, 0.20, "vulnerabilities", 0.5, [AttackClasses.Exploit]),
        new(Malware, 0.15, WayIn: null, 0.5, [AttackClasses.Malware]),
        new(Denial, 0.03, WayIn: null, 0.5, [AttackClasses.Denial]),
        new(Other, 0.25, WayIn: null, 0.1, [AttackClasses.Scan, AttackClasses.Other]),
    ];
}
