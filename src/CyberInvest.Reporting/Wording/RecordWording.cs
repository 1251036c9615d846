using System.Text.Json;
using CyberInvest.Events;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>What became of the records of a log, in words and in JSON.</summary>
internal static class RecordWording
{
    public static void WriteCounts(Utf8JsonWriter json, RecordCounts counts)
    {
        json.WriteNumber("records", counts.Records);
        json.WriteNumber("attacks", counts.Attacks);
        json.WriteNumber("spends", counts.Spends);
        json.WriteNumber("ignored", counts.Ignored);
        json.WriteNumber("duplicates", counts.Duplicates);
        json.WriteNumber("grouped", counts.Grouped);
        json.WriteNumber("rejected", counts.Rejected);
    }

    public static string Describe(RecordCounts counts)
    {
        List<string> outcomes = [Figures.Count(counts.Attacks, "attack")];
        if (counts.Spends > 0)
        {
            outcomes.Add(Figures.Count(counts.Spends, "spend"));
        }

        outcomes.Add($"{counts.Ignored:N0} ignored");
        outcomes.Add(Figures.Count(counts.Duplicates, "duplicate"));
        outcomes.Add($"{counts.Grouped:N0} grouped");
        outcomes.Add($"{counts.Rejected:N0} rejected");
        return $"{Figures.Count(counts.Records, "record")}: {string.Join(", ", outcomes)}";
    }
}
