using System.Globalization;

namespace CyberInvest.Agent;

/// <summary>
/// Ids come from the input alone, so an output made again after a crash has the id it had before.
/// </summary>
internal static class OutputId
{
    public static string Of(string entity, string what, DateTimeOffset time, long ordinal) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{entity}/{what}/{time.ToUnixTimeMilliseconds()}/{ordinal}"
        );
}
