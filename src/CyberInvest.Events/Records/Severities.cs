using System.Text;

namespace CyberInvest.Events;

/// <summary>The scales that more than one format uses, mapped to <see cref="Severity"/>.</summary>
internal static class Severities
{
    private static readonly (string Word, Severity Severity)[] Words =
    [
        ("unknown", Severity.Unknown),
        ("info", Severity.Info),
        ("low", Severity.Low),
        ("medium", Severity.Medium),
        ("high", Severity.High),
        ("critical", Severity.Critical),
        ("informational", Severity.Info),
        ("information", Severity.Info),
        ("minor", Severity.Low),
        ("moderate", Severity.Medium),
        ("major", Severity.High),
        ("very-high", Severity.Critical),
        ("very high", Severity.Critical),
        ("severe", Severity.Critical),
        ("fatal", Severity.Critical),
    ];

    public static string Word(Severity severity) => Words[(int)severity].Word;

    public static Severity OfWord(ReadOnlySpan<byte> text)
    {
        foreach (var (word, severity) in text.IsEmpty ? [] : Words)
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
}
