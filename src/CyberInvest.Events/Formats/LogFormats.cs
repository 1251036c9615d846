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
            .OrderBy(format => $"{format.Rank:D3}{format.Name}", StringComparer.Ordinal),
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

    public static LogFormat? Named(string? name) =>
        name is null ? null
        : Names.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? Array.Find(All, format =>
                format.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            )
        : throw new InvalidDataException(
            $"--format must be one of {string.Join(", ", Names)}; not '{name}'."
        );
}
