using System.Text.Json;
using CyberInvest.Events;

namespace CyberInvest.Agent;

/// <summary>
/// What a reader remembers of earlier lines, in the one text that checkpoints have for it. That is
/// the last failed login alone, or else a JSON list of it, the open SSH connections and an
/// unfinished record. No failed login starts with a bracket.
/// </summary>
internal static class LineMemoryText
{
    public static string? Of(ReaderMemory memory)
    {
        if (memory.Connections is null && memory.Unfinished is null)
        {
            return memory.LastFailure;
        }

        string?[] parts = [memory.LastFailure, memory.Connections, memory.Unfinished];
        return JsonSerializer.Serialize(parts);
    }

    public static ReaderMemory WithLines(this ReaderMemory memory, string? text)
    {
        if (text is null || !text.StartsWith('['))
        {
            return memory with { LastFailure = text };
        }

        var parts = JsonElement.Parse(text);
        return memory with
        {
            LastFailure = parts[0].GetString(),
            Connections = parts[1].GetString(),
            Unfinished = parts[2].GetString(),
        };
    }
}
