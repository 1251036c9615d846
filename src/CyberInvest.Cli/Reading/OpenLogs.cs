using System.CommandLine;
using CyberInvest.Cli.Shell;
using CyberInvest.Events;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Logs;

/// <summary>
/// The logs named on a command line: their readings or attacks, and afterwards an account of every
/// record.
/// </summary>
internal sealed class OpenLogs(
    Terminal terminal,
    IReadOnlyList<string> paths,
    ReadOptions options,
    CountingRules rules
)
{
    private bool _groupedWithoutSource;

    public OpenLogs(
        Terminal terminal,
        IReadOnlyList<string> paths,
        ReadingOptions options,
        ParseResult parsed,
        CountingRules? carried
    )
        : this(terminal, paths, options.Bind(parsed, carried), options.Rules(parsed, carried)) { }

    public CountingRules Rules => rules;

    /// <summary>
    /// For callers that count readings themselves. The others use <see cref="Attacks"/>.
    /// </summary>
    public LogReader Reader { get; } =
        new(paths, options, terminal.Input, terminal.Clock.GetUtcNow());

    public AttackCounter Counter { get; } = new(rules.Group);

    /// <summary>The count fields of a <c>summary</c> line.</summary>
    /// <summary>The attacks that count, in time order, one for each repeat. Read it once.</summary>
    public IEnumerable<Attack> Attacks()
    {
        foreach (var reading in Reader.Read())
        {
            var added = Counter.Admit(reading);
            _groupedWithoutSource |=
                rules.Group is not null
                && added == 0
                && reading is { Kind: ReadingKind.Attack, Attack.Source: null };
            for (var repeat = 0; reading.Kind == ReadingKind.Attack && repeat < added; repeat++)
            {
                // Repeats get ids of their own, so that they are not duplicates when read back.
                yield return repeat == 0 || reading.Attack.Id is null
                    ? reading.Attack
                    : reading.Attack with
                    {
                        Id = $"{reading.Attack.Id}/{repeat + 1}",
                    };
            }
        }
    }

    /// <summary>Says on standard error how each file was read and where its records went.</summary>
    /// <param name="counter">The counter used, if not <see cref="Counter"/>.</param>
    public void PrintAccount(AttackCounter? counter = null)
    {
        counter ??= Counter;
        foreach (var file in Reader.Files)
        {
            Print(file);
        }

        var counts = counter.Counts;
        terminal.Error.WriteLine(RecordWording.Describe(counts));
        foreach (var warning in counter.Warnings)
        {
            terminal.Warn(warning.Message);
        }

        if (_groupedWithoutSource)
        {
            terminal.Warn("Records that name no source were grouped as if they all came from one.");
        }

        if (counts.Duplicates > counts.Attacks + counts.Grouped + counts.Spends)
        {
            terminal.Warn(
                "Most records repeat an earlier one's id. If that field is a kind of event and not a record's id, rename it."
            );
        }

        if (counts.Rejected > 0)
        {
            terminal.Warn(
                $"{Figures.Count(counts.Rejected, "record")} could not be read; any attacks there are missing from the result."
            );
        }

        if (
            counts is { Attacks: 0, Ignored: > 0 }
            && !rules.Where.Contains(RecordFilter.AllRecords)
        )
        {
            terminal.Warn(
                $"No record counts as an attack. To count those that their format sets aside, add --where {RecordFilter.AllRecords}."
            );
        }
    }

    private void Print(FileSummary file)
    {
        var format =
            string.Join(" and ", file.Formats) + (file.Layout == "text" ? "" : $" ({file.Layout})");
        var zone =
            file.Zone is null ? "as in the records"
            : options.Zone is null ? $"{file.Zone} (assumed; --zone sets it)"
            : file.Zone;
        terminal.Error.WriteLine(
            SafeText.Line(
                file.Accepted + file.Ignored == 0
                    ? $"{file.Name}: no records"
                    : $"{file.Name}: format {format.Trim()}; time from {string.Join(", ", file.TimeFields.DefaultIfEmpty("no field"))}"
                        + $"{(file.DayOnly ? " (days only)" : "")}; zone {zone}",
                1000
            )
        );
        var reasons = file
            .Reasons.OrderBy(reason => reason.Kind)
            .Select(reason =>
                $"{(reason.Kind == ReadingKind.Ignored ? "ignored" : "rejected")} line {reason.Line}"
                + $"{(reason.Count > 1 ? $" and {reason.Count - 1:N0} more" : "")}: {reason.Reason}"
            );
        foreach (var line in file.Notes.Concat(reasons))
        {
            terminal.Error.WriteLine($"  {SafeText.Line(line, 400)}");
        }
    }
}
