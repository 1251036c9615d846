using System.Text;

namespace CyberInvest.Events;

/// <summary>The scales that more than one format uses, mapped to <see cref="Severity"/>.</summary>
internal static class Severities
{
    // The product's own names come first, in the order of Severity.
    private static readonly NamedSeverity[] Words =
    [
        new("unknown", Severity.Unknown),
        new("info", Severity.Info),
        new("low", Severity.Low),
        new("medium", Severity.Medium),
        new("high", Severity.High),
        new("critical", Severity.Critical),
        new("informational", Severity.Info),
        new("information", Severity.Info),
        new("minor", Severity.Low),
        new("moderate", Severity.Medium),
        new("major", Severity.High),
        new("very-high", Severity.Critical),
        new("very high", Severity.Critical),
        new("severe", Severity.Critical),
        new("fatal", Severity.Critical),
    ];

    public static string Word(Severity severity) => Words[(int)severity].Word;

    public static Severity OfWord(ReadOnlySpan<byte> text)
    {
        if (text.IsEmpty)
        {
            return Severity.Unknown;
        }

        foreach (var (word, severity) in Words)
        {
            if (Ascii.EqualsIgnoreCase(text, word))
            {
                return severity;
            }
        }

        return Severity.Unknown;
    }

    /// <summary>Snort and Suricata, where 1 is the worst.</summary>
    public static Severity OfPriority(double? priority) =>
        priority switch
        {
            1 => Severity.High,
            2 => Severity.Medium,
            3 => Severity.Low,
            > 3 => Severity.Info,
            _ => Severity.Unknown,
        };

    /// <summary>CEF, LEEF and GuardDuty: 0 to 10, or a word.</summary>
    public static Severity OutOfTen(Fields fields, TextRange text) =>
        fields.Number(text) switch
        {
            null => OfWord(fields[text]),
            < 0 or > 10 => Severity.Unknown,
            < 4 => Severity.Low,
            < 7 => Severity.Medium,
            < 9 => Severity.High,
            _ => Severity.Critical,
        };

    private readonly record struct NamedSeverity(string Word, Severity Severity);
}
