using CyberInvest.Events;

namespace CyberInvest.Tests.Events;

/// <summary>What some readings come to once they are counted.</summary>
internal sealed class Outcome
{
    public Outcome(List<Reading> readings, IReadOnlyList<FileSummary> files)
    {
        var counter = new AttackCounter(null);
        Readings = readings;
        Files = files;
        foreach (var reading in readings)
        {
            var added = counter.Admit(reading);
            if (reading.Kind == ReadingKind.Attack)
            {
                Attacks.AddRange(Enumerable.Repeat(reading.Attack, added));
            }
        }

        Counts = counter.Counts;
    }

    public List<Reading> Readings { get; }

    public IReadOnlyList<FileSummary> Files { get; }

    public List<Attack> Attacks { get; } = [];

    public RecordCounts Counts { get; }

    public string[] Times => [.. Attacks.Select(attack => Logs.Iso(attack.Time))];

    public Reading Rejection =>
        Assert.Single(Readings, reading => reading.Kind == ReadingKind.Rejected);
}
