using CyberInvest.Analysis;
using CyberInvest.Cli.Logs;
using CyberInvest.Cli.Shell;
using CyberInvest.Events;
using CyberInvest.Text;

namespace CyberInvest.Cli.Fitting;

/// <summary>What the user asked of <c>fit</c>, whichever model it writes.</summary>
/// <param name="Logs">The files to read.</param>
/// <param name="Target">The file to write.</param>
internal sealed record FitRequest(IReadOnlyList<string> Logs, string Target)
{
    public string? Base { get; init; }

    public string? By { get; init; }

    public double? AnnualLoss { get; init; }

    public string? Unit { get; init; }

    public DateTimeOffset? Since { get; init; }

    public DateTimeOffset? Until { get; init; }

    public bool IsJson { get; init; }

    /// <summary>The names of the logs, for a comment in the file.</summary>
    public string LogNames => SafeText.Line(string.Join(", ", Logs.Select(NameOf)));

    /// <summary>
    /// The attacks in the chosen period, in order. It prints the account of records.
    /// </summary>
    /// <param name="terminal">Where the account goes.</param>
    /// <param name="logs">The open logs.</param>
    /// <param name="threatOf">The index of the threat of an attack.</param>
    public List<LoggedAttack> ReadAttacks(
        Terminal terminal,
        OpenLogs logs,
        Func<Reading, int> threatOf
    )
    {
        if (Since >= Until)
        {
            throw new InvalidDataException("--since must be earlier than --until.");
        }

        List<LoggedAttack> attacks = [];
        var leftOut = 0;
        foreach (var reading in logs.AttackReadings())
        {
            var attack = reading.Attack;
            if (attack.Time < Since || attack.Time >= Until)
            {
                leftOut++;
                continue;
            }

            attacks.Add(
                new LoggedAttack(attack.Time, attack.Entity, attack.Source, threatOf(reading))
            );
        }

        logs.PrintAccount();
        if (leftOut > 0)
        {
            terminal.Error.WriteLine(
                $"Left out by --since or --until: {Figures.Count(leftOut, "attack")}."
            );
        }

        return attacks;
    }

    private static string NameOf(string log) =>
        log == LogReader.StandardInputPath ? "standard input" : Path.GetFileName(log);
}
