using CyberInvest.Text;

namespace CyberInvest.Events;

/// <summary>Every format in this assembly.</summary>
internal static class LogFormats
{
    private static readonly LogFormat[] All =
    [
        .. typeof(LogFormat)
            .Assembly.GetTypes()
            .Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(LogFormat)))
            .Select(type => (LogFormat)Activator.CreateInstance(type)!)
            .OrderBy(format => format.Rank)
            .ThenBy(format => format.Name, StringComparer.Ordinal),
    ];

    // These say how records are laid out, and leave each record's format to be recognised.
    private static readonly string[] Layouts =
    [
        "auto",
        "json",
        "jsonl",
        "csv",
        "tsv",
        "xlsx",
        "text",
    ];

    public static FieldFormat[] OfFields { get; } = [.. All.OfType<FieldFormat>()];

    public static LineFormat[] OfLines { get; } = [.. All.OfType<LineFormat>()];

    public static IEnumerable<string> Names =>
        [
            .. Layouts,
            NativeRecords.Name,
            .. All.Select(format => format.Name).Order(StringComparer.Ordinal),
        ];

    /// <summary>
    /// Null for no name, a layout or native records, none of which is one format.
    /// </summary>
    public static LogFormat? Named(string? name)
    {
        if (name is null)
        {
            return null;
        }

        if (!Names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw new InvalidDataException(
                $"{SettingName.Format} must be one of {string.Join(", ", Names)}; not '{name}'."
            );
        }

        return Array.Find(All, format =>
            format.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
    }
}
