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

    public static string Describe(RecordCounts counts) =>
        $"{Figures.Count(counts.Records, "record")}: {Figures.Count(counts.Attacks, "attack")}, "
        + (counts.Spends > 0 ? $"{Figures.Count(counts.Spends, "spend")}, " : "")
        + $"{counts.Ignored:N0} ignored, {Figures.Count(counts.Duplicates, "duplicate")}, "
        + $"{counts.Grouped:N0} grouped, {counts.Rejected:N0} rejected";
}
